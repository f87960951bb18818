#pragma once

#include <array>
#include <cstdint>

#include "simulator/counter8254.h"

namespace pci9111::sim {

// The 82C54 as this card wires it. The 2 MHz clock feeds counter 1, whose output feeds counter 2,
// and each fall of counter 2's output is a tick of the pacer. Counter 0 counts A/D triggers.
//
// Times are nanoseconds. The caller takes or skips every tick up to `now` before an access.
class Timers {
 public:
  explicit Timers(double clockErrorPpm = 0);

  void writeControl(std::uint8_t word, std::int64_t now);
  // False for a count that the data sheet forbids.
  bool writeCount(int index, std::uint8_t byte, std::int64_t now);
  std::uint8_t read(int index, std::int64_t now);
  [[nodiscard]] bool programmed(int index) const { return counters_[index].programmed(); }
  Counter8254& triggerCounter() { return counters_[0]; }
  [[nodiscard]] const Counter8254& triggerCounter() const { return counters_[0]; }

  [[nodiscard]] std::int64_t nextTick() const { return timeOf(nextTickClock_); }
  // The time of the n-th tick from now, if they are evenly spaced; otherwise that of the next.
  [[nodiscard]] std::int64_t earliestTick(std::int64_t n) const;
  void takeTick();
  void skipTicks(std::int64_t now);

 private:
  [[nodiscard]] std::int64_t timeOf(std::int64_t clock) const;
  [[nodiscard]] std::int64_t clockAt(std::int64_t time) const;
  void readBack(std::uint8_t word);
  void runTo(std::int64_t clock);
  void plan();

  double clockErrorNs_;  // How much longer than nominal each clock period is.
  std::array<Counter8254, 3> counters_;
  // Counters 1 and 2 are brought up to date only when someone looks at them.
  std::int64_t appliedClock_ = 0;
  std::int64_t nextTickClock_ = kNever;
  std::int64_t periodClocks_ = 0;  // 0 unless the ticks will be evenly spaced.
};

}  // namespace pci9111::sim
