#include <algorithm>
#include <array>
#include <cmath>

#include "simulator/board.h"

namespace pci9111::sim {

namespace control = reg::interrupt_control;

constexpr std::size_t kSteadyBatch = 128;

Board::Source Board::source() const {
  if (modeHas(reg::mode::kExternal)) return Source::kExternal;
  return modeHas(reg::mode::kPacer) ? Source::kPacer : Source::kSoftware;
}

// Only one of the two clocks starts conversions, so their order does not matter.
void Board::advanceTo(std::int64_t now) {
  now_ = std::max(now_, now);
  runPacer();
  runExternalClock();
  finishConversion(now_);
}

void Board::runPacer() {
  Timers& timers = state_.timers;
  if (timers.nextTick() > now_) return;
  if (!selects(control::kInt2External | control::kInt2PreTrigger)) state_.latches.int2 = true;
  if (source() != Source::kPacer) timers.skipTicks(now_);
  for (; timers.nextTick() <= now_; timers.takeTick()) {
    if (isSteady()) convertSteadily();
    trigger(timers.nextTick());
  }
}

// Whether each tick from the next on does nothing but convert the scan's next input.
bool Board::isSteady() const {
  const std::int64_t readyAt = std::max(state_.restedAt, state_.settledAt);
  const std::int64_t next = state_.timers.nextTick();
  return !modeHas(reg::mode::kPreTrigger | reg::mode::kPostTrigger) && !state_.overrunDue &&
         options_.inputs <= reg::channel::kInputs && next >= readyAt &&
         state_.timers.earliestTick(2) - next >= reg::converter::kMinPeriodNs;
}

// As trigger() for all the ticks that are due but the last, at a fraction of the cost.
[[gnu::flatten]] void Board::convertSteadily() {
  Timers& timers = state_.timers;
  std::array<Analog::Conversion, kSteadyBatch> batch{};
  std::size_t count = 0;
  const std::int64_t first = timers.nextTick();
  for (; count < batch.size() && timers.earliestTick(2) <= now_; timers.takeTick()) {
    batch[count].input = selectedChannel() & reg::channel::kInputMask;
    batch[count++].seconds = static_cast<double>(timers.nextTick()) * 1e-9;
    stepScan();
  }
  if (count == 0) return;
  finishConversion(first);
  timers.triggerCounter().run(static_cast<std::int64_t>(count));
  const auto conversions = std::span(batch).first(count);
  analog_.convertAll(conversions, gain());
  for (const auto& conversion : conversions) store(conversion.word);
}

void Board::runExternalClock() {
  while (nextExternalEdge_ <= now_) {
    externalEdge(nextExternalEdge_);
    const bool converts = source() == Source::kExternal;
    const std::int64_t edges = converts ? 1 : (now_ - nextExternalEdge_) / externalPeriod_ + 1;
    nextExternalEdge_ += edges * externalPeriod_;
  }
}

void Board::setExternalClock(double hertz) {
  externalPeriod_ = hertz > 0 ? std::llround(std::clamp(1e9 / hertz, 1.0, 1e15)) : 0;
  nextExternalEdge_ = hertz > 0 ? now_ + externalPeriod_ : kNever;
}

void Board::pulseExternal() { externalEdge(now_); }

void Board::externalEdge(std::int64_t at) {
  if (selects(control::kInt2External) && !selects(control::kInt2PreTrigger)) {
    state_.latches.int2 = true;
  }
  if (source() == Source::kExternal) trigger(at);
}

void Board::pulseTrigger() {
  if (!modeHas(reg::mode::kPreTrigger | reg::mode::kPostTrigger) || state_.signalSeen) return;
  state_.signalSeen = state_.triggerEvent = true;
  state_.timers.triggerCounter().setGate(modeHas(reg::mode::kPreTrigger));
}

void Board::trigger(std::int64_t at) {
  finishConversion(at);
  if (modeHas(reg::mode::kPostTrigger) && !state_.signalSeen) return;
  Counter8254& counter = state_.timers.triggerCounter();
  const bool countingDown = modeHas(reg::mode::kPreTrigger) && state_.signalSeen;
  if (countingDown && counter.out()) return;
  counter.clock();
  if (countingDown && counter.out() && selects(control::kInt2PreTrigger)) {
    state_.latches.int2 = true;
  }
  // An external clock that is too fast is the wiring's fault, not the software's.
  if (at < state_.restedAt && source() != Source::kExternal) misuse_.note(Misuse::kTriggerTooSoon);
  if (state_.resultAt == kNever) startConversion(at);
}

void Board::startConversion(std::int64_t at) {
  if (at < state_.settledAt) misuse_.note(Misuse::kUnsettledConversion);
  // A fast crystal shortens the pacer's least period through no fault of the software.
  const double excused =
      std::max(options_.clockErrorPpm, 0.0) * 1e-6 * reg::converter::kMinPeriodNs;
  state_.restedAt =
      at + reg::converter::kMinPeriodNs - static_cast<std::int64_t>(std::ceil(excused));
  state_.resultAt = at + reg::converter::kConversionNs;
  if (state_.overrunDue && source() != Source::kSoftware) {
    state_.overrunDue = false;
    state_.fifo.jam();
    state_.latches.int1 = true;
  }
  state_.result = analog_.convert(selectedInput(), gain(), static_cast<double>(at) * 1e-9);
  stepScan();
}

void Board::stepScan() {
  if (!modeHas(reg::mode::kAutoScan)) return;
  state_.scanPosition = state_.scanPosition >= state_.channel ? 0 : state_.scanPosition + 1;
}

void Board::finishConversion(std::int64_t by) {
  if (state_.resultAt > by) return;
  state_.resultAt = kNever;
  store(state_.result);
}

void Board::store(std::uint16_t word) {
  const bool wasHalfFull = state_.fifo.halfFull();
  state_.fifo.push(word);
  const bool becameHalfFull = !wasHalfFull && state_.fifo.halfFull();
  if (becameHalfFull || !selects(control::kInt1HalfFull)) state_.latches.int1 = true;
}

bool Board::interrupting() const {
  return !unplugged_ && state_.bridge.interrupting(latchesAtBridge());
}

std::int64_t Board::earliestInterrupt() const {
  const bool int1Matters = state_.bridge.interrupting({.int1 = true, .int2 = false});
  const bool int2Matters = state_.bridge.interrupting({.int1 = false, .int2 = true});
  return std::min(int1Matters ? earliestInt1() : kNever, int2Matters ? earliestInt2() : kNever);
}

std::int64_t Board::nextTrigger() const {
  if (source() == Source::kSoftware) return kNever;
  return source() == Source::kPacer ? state_.timers.nextTick() : nextExternalEdge_;
}

std::int64_t Board::earliestInt1() const {
  const auto missing = static_cast<std::int64_t>(reg::fifo::kHalfWords) -
                       static_cast<std::int64_t>(state_.fifo.size());
  const std::int64_t next = nextTrigger();
  if (state_.overrunDue) return std::min(next, state_.resultAt);
  if (selects(control::kInt1HalfFull) && missing <= 0) return kNever;
  const bool busy = state_.resultAt != kNever;
  const std::int64_t triggers = (selects(control::kInt1HalfFull) ? missing : 1) - (busy ? 1 : 0);
  if (triggers == 0) return state_.resultAt;
  if (next == kNever) return kNever;
  const std::int64_t last = source() == Source::kPacer ? state_.timers.earliestTick(triggers)
                                                       : next + (triggers - 1) * externalPeriod_;
  return last + reg::converter::kConversionNs;
}

std::int64_t Board::earliestInt2() const {
  if (selects(control::kInt2PreTrigger)) {
    return state_.signalSeen && !state_.timers.triggerCounter().out() ? nextTrigger() : kNever;
  }
  return selects(control::kInt2External) ? nextExternalEdge_ : state_.timers.nextTick();
}

}  // namespace pci9111::sim
