#pragma once

#include <memory>
#include <optional>

#include "dask/stand-in/options.h"
#include "dask/stand-in/tally.h"
#include "simulator/simulator.h"

namespace pci9111::standin {

// One simulated card as its driver reaches it: ports, an interrupt line, and time. The card's time
// moves only when it is told to.
class Slot {
 public:
  Slot(const CardOptions& card, Clock clock, std::function<void(Nanos)> wait);

  sim::Simulator& simulator() { return *simulator_; }
  template <typename Action>
  auto with(Action&& action) {
    return simulator_->with(std::forward<Action>(action));
  }

  std::uint16_t read(std::uint32_t offset);
  void write(std::uint32_t offset, std::uint32_t value);
  void writeBridge(std::uint32_t offset, std::uint32_t value);
  void setEdoMode(int mode);
  // Writes the control word, and then the count if there is one.
  void programCounter(int counter, int mode, std::optional<int> count, bool bcd = false);
  void loadCounter(int counter, int count);

  Pins pins();
  // Gives the pins the levels that an earlier process left on them.
  void restore(const Pins& pins);
  // Adds what the simulator has counted since the last time.
  void reportMisuse(Tally& tally);

  // Nanoseconds since the card was made: where the card is, and where the clock says it should be.
  std::int64_t time();
  std::int64_t present();
  void advanceTo(std::int64_t target);
  // Advances until the card interrupts, or else to `limit`. Returns whether it interrupts.
  bool advanceToInterrupt(std::int64_t limit);
  // Time that passes inside a call.
  void spend(Nanos duration);
  // Ends a call that has taken the card ahead of the clock.
  void rejoinClock();

 private:
  Clock clock_;
  std::function<void(Nanos)> wait_;
  Instant origin_;
  std::shared_ptr<sim::Simulator> simulator_;
  sim::MisuseCounts reported_;
};

}  // namespace pci9111::standin
