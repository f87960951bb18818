#include "simulator/timers.h"

namespace pci9111::sim {

void Timers::writeControl(std::uint8_t word, std::int64_t now) {
  runTo(now / kClockNs);
  const int index = word >> reg::timer::kSelectShift;
  if ((word & reg::timer::kReadBack) == reg::timer::kReadBack) {
    readBack(word);
  } else if ((word & reg::timer::kAccessMask) == reg::timer::kLatch) {
    counters_[index].latchCount();
  } else {
    counters_[index].program(word);
    plan();
  }
}

void Timers::readBack(std::uint8_t word) {
  for (int index = 0; index < reg::timer::kCounters; ++index) {
    if ((word & (reg::timer::kReadBackCounter0 << index)) == 0) continue;
    if ((word & reg::timer::kReadBackNoCount) == 0) counters_[index].latchCount();
    if ((word & reg::timer::kReadBackNoStatus) == 0) counters_[index].latchStatus();
  }
}

bool Timers::writeCount(int index, std::uint8_t byte, std::int64_t now) {
  runTo(now / kClockNs);
  const bool legal = counters_[index].write(byte);
  plan();
  return legal;
}

std::uint8_t Timers::read(int index, std::int64_t now) {
  runTo(now / kClockNs);
  return counters_[index].read();
}

void Timers::passTicks(std::int64_t ticks) {
  if (periodClocks_ != 0) {
    nextTickClock_ += ticks * periodClocks_;
    return;
  }
  runTo(nextTickClock_);
  plan();
}

void Timers::runTo(std::int64_t clock) {
  counters_[2].run(counters_[1].run(clock - appliedClock_).falls);
  appliedClock_ = clock;
}

void Timers::plan() {
  const std::int64_t wait = counters_[1].clocksUntilFall(counters_[2].clocksUntilFall(1));
  nextTickClock_ = wait == kNever ? kNever : appliedClock_ + wait;
  periodClocks_ = counters_[1].period() * counters_[2].period();
}

}  // namespace pci9111::sim
