#pragma once

#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "acquisition/controller.h"
#include "simulator/simulator.h"

namespace pci9111::testing {

using namespace std::chrono_literals;

struct RigOptions {
  CardOptions card;
  bool interrupts = true;
  std::uint8_t revision = reg::kRevisionB2;
  int inputs = 16;
  std::size_t ringSamples = 200'000;
  std::optional<Model> fitted;  // where it is not the model that the driver is told
  std::optional<bool> hasPostTrigger;
  bool unreadableBridge = false;
  Nanos accessTime{0};
};

struct Segment {
  SegmentEvent start;
  std::vector<BlockEvent> blocks;
  std::vector<std::int16_t> codes;
};

// Fails the test unless each segment's blocks follow one another without a gap.
std::vector<Segment> segmentsIn(const std::vector<Event>& events);

template <class Kind>
std::vector<Kind> allIn(const std::vector<Event>& events) {
  std::vector<Kind> found;
  for (const Event& event : events) {
    if (const auto* kind = std::get_if<Kind>(&event)) found.push_back(*kind);
  }
  return found;
}

struct Rest {
  Instant from;
  Instant to;
};

// The real driver on a simulated card, on the test's own thread and in stepped time.
// It fails the test if the driver misuses the card.
class CardRig {
 public:
  explicit CardRig(const RigOptions& options = {});
  CardRig(const CardRig&) = delete;
  CardRig& operator=(const CardRig&) = delete;
  ~CardRig();

  Controller* operator->() { return controller_.get(); }
  void close() { controller_.reset(); }
  void open();

  // The card's thread keeps up for that long.
  void run(Nanos duration);
  // The card's thread does not run for that long.
  void stall(Nanos duration) { simulator_->advance(duration); }
  Instant now() { return simulator_->now(); }

  void board(const std::function<void(sim::Board&)>& action) { simulator_->with(action); }
  void hold(int input, double volts);
  void wireCounter(int input);
  sim::Meter meter();

  // Runs once, just before the next read of the FIFO.
  std::function<void()> beforeFifoRead;
  // When the card's thread has slept or waited, and for how long.
  std::vector<Rest> rests;
  // While set, the server takes nothing from the ring.
  bool serverStalled = false;

  const std::vector<Event>& events();
  template <class Kind>
  std::vector<Kind> all() {
    return allIn<Kind>(events());
  }
  std::vector<Segment> segments() { return segmentsIn(events()); }

  // The code with which the commands are refused, if they are.
  std::optional<ErrorCode> refusal(const std::function<void(Controller&)>& commands);

 private:
  RigOptions options_;
  std::shared_ptr<sim::Simulator> simulator_;
  EventRing ring_;
  std::unique_ptr<Controller> controller_;
  std::vector<Event> events_;
};

// Scans inputs 0 to `lastInput`, one conversion each `period`.
RunSettings pacedRun(int lastInput, Nanos period);

// Whether every `stride`th code is one more than the one before.
::testing::AssertionResult countsUp(const std::vector<std::int16_t>& codes, std::size_t stride);

inline constexpr std::array kTransfers{Transfer::Auto, Transfer::Polling, Transfer::HalfFullPolling,
                                       Transfer::EocInterrupt, Transfer::HalfFullInterrupt};

// Input 0 counts, and each other input holds the code of its own number.
void wireInputs(CardRig& rig, Model model, int inputs = 16);
// Whether a scan of inputs that are wired so has every sample in its place.
::testing::AssertionResult isUnbroken(const Segment& segment, std::size_t inputs);

}  // namespace pci9111::testing
