#pragma once

#include <array>
#include <cstdint>

#include "card/registers.h"
#include "simulator/counter8254.h"

namespace pci9111::sim {

// The 82C54 as this card wires it. The 2 MHz clock feeds counter 1, whose output feeds counter 2,
// and each fall of counter 2's output is a tick of the pacer. Counter 0 counts A/D triggers.
//
// Times are nanoseconds. The caller takes or skips every tick up to `now` before an access.
class Timers {
 public:
  static constexpr std::int64_t kClockNs = reg::timer::kClockPeriodNs;

  Timers() { counters_[0].setGate(false); }

  void writeControl(std::uint8_t word, std::int64_t now);
  // False for a count that the data sheet forbids.
  bool writeCount(int index, std::uint8_t byte, std::int64_t now);
  std::uint8_t read(int index, std::int64_t now);
  [[nodiscard]] bool programmed(int index) const { return counters_[index].programmed(); }
  Counter8254& triggerCounter() { return counters_[0]; }
  [[nodiscard]] const Counter8254& triggerCounter() const { return counters_[0]; }

  [[nodiscard]] std::int64_t nextTick() const {
    return nextTickClock_ == kNever ? kNever : nextTickClock_ * kClockNs;
  }
  // The time between ticks, or 0 unless they will be evenly spaced.
  [[nodiscard]] std::int64_t tickPeriod() const { return periodClocks_ * kClockNs; }
  // Moves past that many ticks, which may be more than one only while they are evenly spaced.
  void passTicks(std::int64_t ticks);

 private:
  void readBack(std::uint8_t word);
  void runTo(std::int64_t clock);
  void plan();

  std::array<Counter8254, 3> counters_;
  // Counters 1 and 2 are brought up to date only when someone looks at them.
  std::int64_t appliedClock_ = 0;
  std::int64_t nextTickClock_ = kNever;
  std::int64_t periodClocks_ = 0;
};

}  // namespace pci9111::sim
