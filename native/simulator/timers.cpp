#include "simulator/timers.h"

#include <cmath>

#include "card/registers.h"

namespace pci9111::sim {

using reg::timer::kClockPeriodNs;

Timers::Timers(double clockErrorPpm)
    : clockErrorNs_(kClockPeriodNs / (1 + clockErrorPpm * 1e-6) - kClockPeriodNs) {
  triggerCounter().setGate(false);
}

std::int64_t Timers::timeOf(std::int64_t clock) const {
  if (clock == kNever) return kNever;
  const auto error = static_cast<std::int64_t>(static_cast<double>(clock) * clockErrorNs_);
  return clock * kClockPeriodNs + error;
}

std::int64_t Timers::clockAt(std::int64_t time) const {
  const auto nearest = std::llround(static_cast<double>(time) / (kClockPeriodNs + clockErrorNs_));
  return timeOf(nearest) <= time ? nearest : nearest - 1;
}

void Timers::writeControl(std::uint8_t word, std::int64_t now) {
  runTo(clockAt(now));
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
  runTo(clockAt(now));
  const bool legal = counters_[index].write(byte);
  plan();
  return legal;
}

std::uint8_t Timers::read(int index, std::int64_t now) {
  runTo(clockAt(now));
  return counters_[index].read();
}

std::int64_t Timers::earliestTick(std::int64_t n) const {
  return timeOf(nextTickClock_ + (n - 1) * periodClocks_);
}

void Timers::takeTick() {
  if (periodClocks_ != 0) {
    nextTickClock_ += periodClocks_;
    return;
  }
  runTo(nextTickClock_);
  plan();
}

void Timers::skipTicks(std::int64_t now) {
  runTo(clockAt(now));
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
