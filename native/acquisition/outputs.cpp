#include "acquisition/outputs.h"

#include <algorithm>
#include <cmath>

#include "acquisition/rules.h"

namespace pci9111 {
namespace {

constexpr std::int64_t kLongestMs = 86'400'000;

void checkLines(const std::string& name, Lines lines, int all) {
  checkRange("The " + name + " mask", lines.mask, 0, all);
  checkRange("The " + name + " value", lines.value, 0, all);
}

bool isPartOf(Lines lines, Lines all) {
  return (lines.mask & ~all.mask) == 0 && ((lines.value ^ all.value) & lines.mask) == 0;
}

bool onlyTurnsOff(const OutputValues& values, const WatchdogRules& rules) {
  if (values.analogCode || values.edoMode) return false;
  return (values.digital.mask | values.extended.mask) != 0 &&
         isPartOf(values.digital, rules.digitalOff) && isPartOf(values.extended, rules.extendedOff);
}

void checkRampRate(double codesPerSecond) {
  if (std::isfinite(codesPerSecond) && codesPerSecond >= 0) return;
  throw CardError(ErrorCode::OutOfRange, "The ramp's rate must be a finite number, 0 or more.");
}

std::int64_t millisecondsIn(Nanos time) {
  return std::chrono::floor<std::chrono::milliseconds>(time).count();
}

}  // namespace

Outputs::Outputs(Card& card, EventRing& ring, const OutputValues& initial, const OutputValues& safe,
                 const WatchdogRules& watchdog, const Holds& holds)
    : card_(card), ring_(ring), safe_(checked(safe)), watchdog_(watchdog) {
  if (watchdog_.values) watchdog_.values = checked(*watchdog_.values);
  if (card.capabilities().extendedIo) {
    state_.edoMode = card.edoMode();
    if (state_.edoMode == EdoMode::Output) state_.extended = card.readExtended().edoPins;
  }
  const OutputValues wanted = checked(initial);
  const OutputValues first = overlaid(wanted, held_.replace(checked(holds), wanted));
  try {
    apply(first, OutputCause::Initial);
  } catch (const CardError&) {
    // Some outputs may have their initial values already, and the state of the rest is unknown.
    isReporting_ = false;
    abandonQuietly();
    throw;
  }
  freezeIfTripped();
}

OutputState Outputs::write(const OutputValues& values) {
  apply(held_.defer(checkedWrite(values)), OutputCause::Write);
  return state_;
}

OutputValues Outputs::checkedWrite(const OutputValues& values) {
  if (shutDown_) {
    throw CardError(ErrorCode::InvalidState,
                    "The server is stopping, so the outputs cannot be changed.");
  }
  checkNotTripped(onlyTurnsOff(values, watchdog_));
  if (values.extended.mask != 0 || values.edoMode) checkExtendedIo(card_.capabilities());
  const OutputValues wanted = checked(values);
  const EdoMode mode = wanted.edoMode.value_or(state_.edoMode);
  if (wanted.extended.mask != 0 && mode != EdoMode::Output) {
    throw CardError(ErrorCode::InvalidState, "EDO can be written only in mode 2 (output).");
  }
  if (edoModeHeld_ && mode != state_.edoMode) {
    throw CardError(ErrorCode::InvalidState,
                    "The running acquisition addresses multiplexers through EDO. Stop it first.");
  }
  checkNotHeld(wanted);
  return wanted;
}

OutputState Outputs::pulse(Lines lines, Nanos duration) {
  checkRange("The pulse length in ms", millisecondsIn(duration), 1, kLongestMs);
  // Even a pulse that turns lines off turns them on at its end.
  checkNotTripped(false);
  checkNotHeld({.digital = {lines.mask, ~lines.value}});
  write({.digital = lines});
  for (int line = 0; line < kDigitalLines; ++line) {
    if ((lines.mask >> line & 1) != 0) pulseEnds_.at(line) = state_.at + duration;
  }
  return state_;
}

OutputState Outputs::rampTo(int code, double codesPerSecond) {
  checkRampRate(codesPerSecond);
  const OutputValues wanted = checkedWrite({.analogCode = code});
  const int from = state_.analogCode.value_or(code);
  if (codesPerSecond == 0 || from == code) return write(wanted);
  const Instant now = card_.timebase().now();
  if (ramp_) {
    ramp_->redirect(code, codesPerSecond, now);
  } else {
    ramp_.emplace(from, code, codesPerSecond, now);
  }
  apply({}, OutputCause::Ramp);
  return state_;
}

void Outputs::setRampRate(double codesPerSecond) {
  checkRampRate(codesPerSecond);
  const Instant now = card_.timebase().now();
  tripIfDue(now);
  if (!ramp_) return;
  if (codesPerSecond > 0) {
    ramp_->redirect(ramp_->target(), codesPerSecond, now);
  } else {
    const int target = ramp_->target();
    ramp_.reset();
    apply({.analogCode = target}, OutputCause::Ramp);
  }
}

void Outputs::endRamp() {
  if (!ramp_) return;
  ramp_.reset();
  apply({}, OutputCause::Ramp);
}

void Outputs::setSafeValues(const OutputValues& values) { safe_ = checked(values); }

void Outputs::setFallbacks(const Fallbacks& fallbacks) {
  WatchdogRules watchdog = fallbacks.watchdog;
  if (watchdog.values) watchdog.values = checked(*watchdog.values);
  watchdog.tripped = watchdog_.tripped;
  safe_ = checked(fallbacks.safe);
  watchdog_ = watchdog;
}

void Outputs::feedWatchdog(Nanos timeout) {
  checkRange("The watchdog's timeout in ms", millisecondsIn(timeout), 0, kLongestMs);
  watchdogDeadline_ = timeout == Nanos{0} ? Instant::max() : card_.timebase().now() + timeout;
  watchdog_.tripped = false;
}

void Outputs::retimeWatchdog(Nanos left) {
  tripIfDue(card_.timebase().now());
  if (!watchdog_.tripped) feedWatchdog(left);
}

void Outputs::setHolds(const Holds& holds) {
  if (shutDown_) return;
  const Holds next = checked(holds);
  // Apply a due watchdog trip first, so that a starting hold that ends now cannot move an output.
  tripIfDue(card_.timebase().now());
  const OutputValues resting = overlaid(present(), {.digital = pulsesEndingBy(Instant::max())});
  const OutputValues wanted = held_.replace(next, resting);
  freezeIfTripped();
  cancelPulses(held_.values().digital.mask);
  OutputValues moves = differing(wanted, present());
  if (!state_.analogCode) moves.analogCode = wanted.analogCode;
  if (!isEmpty(moves)) apply(moves, OutputCause::Hold);
  if (wanted.analogCode) endRamp();
}

void Outputs::abandon() {
  shutDown_ = true;
  applySafe(overlaid(safe_, held_.values()), OutputCause::Safe);
}

void Outputs::abandonQuietly() {
  try {
    abandon();
  } catch (const CardError&) {
    // The error that led here is the one that is reported.
  }
}

void Outputs::shutDown() {
  shutDown_ = true;
  applySafe(safe_, OutputCause::Safe);
}

Instant Outputs::service(Instant now) {
  tripIfDue(now);
  const Lines ending = pulsesEndingBy(now);
  if (ending.mask != 0) apply({.digital = ending}, OutputCause::PulseEnd);
  stepRampIfDue(now);
  Instant next = shutDown_ ? Instant::max() : watchdogDeadline_;
  if (ramp_) next = std::min(next, ramp_->nextStepAt());
  for (const auto& end : pulseEnds_) next = std::min(next, end.value_or(next));
  return next;
}

OutputValues Outputs::checked(OutputValues values) const {
  checkRange("The D/A code", values.analogCode.value_or(0), 0, reg::analog_out::kCodeMask);
  checkLines("DO", values.digital, 0xFFFF);
  checkLines("EDO", values.extended, reg::extended::kLinesMask);
  const EdoMode mode = values.edoMode.value_or(EdoMode::Input);
  checkRange("The EDO mode", static_cast<int>(mode), 1, 3);
  // A back end without EDO can still leave the lines undriven, as they are at power-on.
  if (mode != EdoMode::Input || merged(0, values.extended) != 0) {
    checkExtendedIo(card_.capabilities());
  } else if (!card_.capabilities().extendedIo) {
    values.extended = {};
    values.edoMode.reset();
  }
  return values;
}

// On a card without EDO, the EDO lines are dropped so that the other outputs are still held.
Holds Outputs::checked(Holds holds) const {
  for (OutputValues* values : {&holds.tripped, &holds.starting}) {
    values->edoMode.reset();
    if (!card_.capabilities().extendedIo) values->extended = {};
    *values = checked(*values);
  }
  return holds;
}

OutputValues Outputs::present() const {
  return {.analogCode = state_.analogCode,
          .digital = {0xFFFF, state_.digital},
          .extended = {reg::extended::kLinesMask, state_.extended}};
}

Lines Outputs::pulsesEndingBy(Instant time) const {
  Lines lines{.mask = 0, .value = ~state_.digital & 0xFFFF};
  for (int line = 0; line < kDigitalLines; ++line) {
    const auto& end = pulseEnds_.at(line);
    if (end && *end <= time) lines.mask |= 1 << line;
  }
  return lines;
}

void Outputs::checkNotTripped(bool isAllowedAnyway) {
  // A command may run after the watchdog's deadline, but before the next call of service().
  tripIfDue(card_.timebase().now());
  if (watchdog_.tripped && !isAllowedAnyway) {
    throw CardError(ErrorCode::InvalidState, "The watchdog has tripped. Send a heartbeat first.");
  }
}

void Outputs::checkNotHeld(const OutputValues& values) const {
  const bool leavesOutputMode = values.edoMode.value_or(EdoMode::Output) != EdoMode::Output;
  if (!isEmpty(differing(values, held_.values())) || (leavesOutputMode && held_.namesEdo())) {
    throw CardError(ErrorCode::InvalidState,
                    "An interlock holds this output. Write again once it has released the output.");
  }
}

// An output that a tripped watchdog leaves as it is must not move when its hold ends either.
void Outputs::freezeIfTripped() {
  if (watchdog_.tripped) held_.freezeAllBut(watchdog_.values.value_or(safe_));
}

void Outputs::cancelPulses(int mask) {
  for (int line = 0; line < kDigitalLines; ++line) {
    if ((mask >> line & 1) != 0) pulseEnds_.at(line).reset();
  }
}

void Outputs::stepRampIfDue(Instant now) {
  if (!ramp_ || now < ramp_->nextStepAt()) return;
  const int code = ramp_->step(now);
  if (code == ramp_->target()) ramp_.reset();
  if (state_.analogCode != code) apply({.analogCode = code}, OutputCause::Ramp);
}

void Outputs::tripIfDue(Instant now) {
  if (now < watchdogDeadline_ || shutDown_) return;
  watchdog_.tripped = true;
  freezeIfTripped();
  applySafe(held_.defer(watchdog_.values.value_or(safe_)), OutputCause::Watchdog);
}

void Outputs::applySafe(OutputValues values, OutputCause cause) {
  watchdogDeadline_ = Instant::max();
  ramp_.reset();
  // End all pulses: a line whose value is `hold` must not stay in mid-pulse forever.
  values.digital = overlaid(pulsesEndingBy(Instant::max()), values.digital);
  if (edoModeHeld_) values.edoMode.reset();
  try {
    apply(values, cause);
  } catch (const CardError&) {
    // The presence check after a write failed, but the card may still accept writes. Try the rest.
    tryToApply({.analogCode = values.analogCode}, cause);
    tryToApply({.extended = values.extended}, cause);
    tryToApply({.edoMode = values.edoMode}, cause);
    throw;
  }
}

void Outputs::tryToApply(const OutputValues& values, OutputCause cause) {
  if (isEmpty(values)) return;
  try {
    apply(values, cause);
  } catch (const CardError&) {
    // The first error is the one that is reported.
  }
}

void Outputs::apply(const OutputValues& values, OutputCause cause) {
  if (values.digital.mask != 0) {
    const auto word = static_cast<std::uint16_t>(merged(state_.digital, values.digital));
    card_.writeDigital(word);
    state_.digital = word;
    cancelPulses(values.digital.mask);
  }
  if (values.analogCode) {
    const auto code = static_cast<std::uint16_t>(*values.analogCode);
    card_.writeAnalog(code);
    state_.analogCode = code;
    if (cause != OutputCause::Ramp) ramp_.reset();
  }
  applyExtended(values);
  state_.rampTarget = ramp_ ? std::optional(ramp_->target()) : std::nullopt;
  state_.at = card_.timebase().now();
  if (isReporting_) ring_.push(OutputsEvent{state_, cause});
}

// The order keeps the pins from showing, even for an instant, a value that was not asked for.
void Outputs::applyExtended(const OutputValues& values) {
  const EdoMode mode = values.edoMode.value_or(state_.edoMode);
  const bool modeChanges = mode != state_.edoMode;
  const bool becomesOutput = modeChanges && mode == EdoMode::Output;
  if (modeChanges && !becomesOutput) card_.setEdoMode(mode);
  if (values.extended.mask != 0 || becomesOutput) {
    const auto lines = static_cast<std::uint8_t>(merged(state_.extended, values.extended));
    card_.writeExtended(lines);
    state_.extended = lines;
  }
  if (becomesOutput) card_.setEdoMode(mode);
  state_.edoMode = mode;
}

}  // namespace pci9111
