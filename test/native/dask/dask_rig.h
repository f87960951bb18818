#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "dask/dask_card.h"
#include "dask/stand-in/stand_in.h"
#include "support/card_rig.h"

namespace pci9111::testing {

// Time that passes only when somebody waits.
class SteppedTime final : public Timebase {
 public:
  Instant now() override { return now_; }
  void sleepFor(Nanos duration) override {
    now_ += duration;
    slept += duration;
  }
  Wake waitUntil(Instant deadline) override {
    if (deadline > now_) now_ = deadline + oversleep();
    return Wake::Deadline;
  }
  void wake() noexcept override {}
  void skip(Nanos duration) { now_ += duration; }

  Nanos slept{0};  // in short waits, which keep a processor busy
  std::function<Nanos()> oversleep = [] { return Nanos{0}; };

 private:
  Instant now_{1h};
};

struct DaskRigOptions {
  CardOptions card;
  double clockErrorPpm = 0;
  std::uint32_t reservedKibibytes = 4096;
  bool open = true;
};

// The controller on the dask back end and the stand-in, on the test's own thread and in stepped
// time. Input 0 counts, and each other input holds the code of its own number. It fails the test if
// the library or the card is misused.
class DaskRig {
 public:
  explicit DaskRig(const DaskRigOptions& options = {});
  DaskRig(const DaskRig&) = delete;
  DaskRig& operator=(const DaskRig&) = delete;
  ~DaskRig();

  Controller* operator->() { return controller_.get(); }
  void open();
  void close() { controller_.reset(); }

  // The card's thread keeps up for that long.
  void run(Nanos duration);
  // The card's thread does not run for that long. The driver does.
  void stall(Nanos duration) { time->skip(duration); }
  Instant now() { return time->now(); }
  void board(const std::function<void(sim::Board&)>& action) { standIn.simulator().with(action); }

  const std::vector<Event>& events();
  template <class Kind>
  std::vector<Kind> all() {
    return allIn<Kind>(events());
  }
  std::vector<Segment> segments() { return segmentsIn(events()); }
  std::size_t overruns() { return all<OverrunEvent>().size(); }
  // Whether every sample of every segment is in its place.
  ::testing::AssertionResult isSound(std::size_t inputs);

  std::shared_ptr<SteppedTime> time = std::make_shared<SteppedTime>();
  standin::Installed standIn;
  dask::Library library;
  dask::Location location;
  // Runs before each turn of the card's thread.
  std::function<void()> beforeService = [] {};

 private:
  CardOptions options_;
  EventRing ring_{200'000};
  std::unique_ptr<Controller> controller_;
  std::vector<Event> events_;
};

// A lock's name that no other process has.
std::string ownLock(int index = 0);

// Scans inputs 0 to `lastInput` on a clock that is expected to pulse each `period`.
RunSettings externalRun(int lastInput, Nanos period);

// What `action` throws. Fails the test if it throws nothing.
CardError errorOf(const std::function<void()>& action);

::testing::AssertionResult mentions(const CardError& error,
                                    std::initializer_list<const char*> parts);

}  // namespace pci9111::testing
