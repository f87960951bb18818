#include "dask/overflow_guard.h"

#include <algorithm>

#include "dask/run_plan.h"

namespace pci9111::dask {
namespace {

using namespace std::chrono_literals;

constexpr std::int64_t kStepsInFifo = 2;
// One conversion may be under way, and another due, as the flag is read.
constexpr std::int64_t kSafeConversions = kStepWords - 2;
// The driver's handler clears the flag with its first reads, but counts the step after its last.
constexpr Nanos kHandlerTime = 2ms;
constexpr Nanos kLongestStart = 2ms;
constexpr Nanos kPacerTimeout = 100ms;

// How much the time of a step may vary without a loss.
constexpr Nanos kJitter = 50us;
constexpr Nanos kMostUncertainty = 500us;
// A step is timed only if the looks around it left no more than this unobserved.
constexpr Nanos kSharp = 250us;
constexpr Nanos kTimingInterval = 200ms;
// A sleep may end this late, so continuous looking begins this early.
constexpr Nanos kLead = 1500us;
constexpr Nanos kLongestWatch = 4ms;
constexpr std::size_t kMarksOfSteadyClock = 6;

// This many mistimed steps in a row show that the clock has changed, or that words were lost.
constexpr int kMissesOfChange = 4;
constexpr int kMissesOfLoss = 12;
// The longest that words are held, since live values freeze meanwhile.
constexpr Nanos kLongestHold = 1s;

}  // namespace

OverflowGuard::OverflowGuard(std::optional<Nanos> period, Drift known, Instant before,
                             Instant after)
    : period_(period),
      safeTime_(scaled(period.value_or(Nanos{reg::converter::kConversionNs}) * kSafeConversions,
                       1 - kCrystalError)),
      startedBy_(std::min(after, before + kLongestStart)),
      clock_(period ? std::optional(*period * kStepWords) : std::nullopt, known),
      last_{before, after},
      safeUntil_(before + 2 * safeTime_),
      belowHalfAt_(before),
      lastStep_{0, before, after},
      timingDueAt_(before) {
  if (period) leastInterval_ = safeTime_;
}

std::optional<WordRange> OverflowGuard::note(const Look& look) {
  if (look.flags.full || hasTooManySteps(look)) {
    failed_ = true;
    return std::nullopt;
  }
  if (look.ended > safeUntil_) noteBreak(look);
  const auto vouched = look.steps > last_.steps ? noteStep(look) : std::nullopt;
  noteFlags(look);
  if (doubt_) judgeByCount(look);
  last_ = look;
  failed_ = failed_ || (doubt_ && isHopeless(look)) || pacerHasStopped(look);
  return vouched;
}

std::int64_t OverflowGuard::soundSteps() const {
  return doubt_ ? std::min(last_.steps, doubt_->steps + kStepsInFifo) : last_.steps;
}

Instant OverflowGuard::nothingNewAt() const { return belowHalfAt_ - kHandlerTime; }

void OverflowGuard::noteBreak(const Look& look) {
  if (!doubt_) doubt_ = Doubt{last_.steps, look.ended};
  // The FIFO may have overflowed during this wait, so it must not excuse the step's lateness.
  if (wait_) wait_ = {look.ended, look.ended};
}

std::optional<WordRange> OverflowGuard::noteStep(const Look& look) {
  const std::int64_t steps = look.steps - last_.steps;
  Sighting sighting{look.steps, belowHalfAt_, look.ended};
  if (wait_ && steps == 1) {
    // The time after the flag was last seen is the handler's own, which every step includes.
    sighting.earliest += std::max<Nanos>(last_.begun - wait_->to, 0ns);
    sighting.latest -= wait_->to - wait_->from;
  }
  wait_.reset();

  const auto vouched = doubt_ ? judgeByPhase(sighting) : std::nullopt;
  if (!doubt_) learnFrom(sighting);
  if (!period_ && lastStep_.step > 0)
    leastInterval_ = (sighting.earliest - lastStep_.latest) / steps;
  lastStep_ = sighting;
  return vouched;
}

void OverflowGuard::noteFlags(const Look& look) {
  if (!look.flags.halfFull) {
    safeUntil_ = std::max(safeUntil_, look.begun + safeTime_);
    if (!wait_) belowHalfAt_ = look.begun;
  } else if (look.steps == last_.steps) {
    // Had there been a step, the flag could be the one that led to it.
    if (!wait_) wait_ = {look.ended, look.ended};
    wait_->to = std::max(wait_->to, look.begun);
  }
}

void OverflowGuard::learnFrom(const Sighting& sighting) {
  const auto forecast = clock_.forecast(sighting.step);
  const Timing timing = forecast ? timingOf(sighting, *forecast) : Timing::Unclear;
  if (timing == Timing::OnTime) misses_ = 0;
  if (timing == Timing::Off && ++misses_ == kMissesOfChange) {
    clock_.clear();
    misses_ = 0;
    if (period_) timingDueAt_ = sighting.latest;
    return;
  }
  if (sighting.latest < timingDueAt_) return;
  if (sighting.latest - sighting.earliest <= kSharp) clock_.add(sighting.step, sighting.latest);
  // Steps are timed more often at first, while little is known of the rate.
  if (!firstStepAt_) firstStepAt_ = sighting.latest;
  const Nanos age = sighting.latest - *firstStepAt_;
  timingDueAt_ = sighting.latest + std::min(age / 8, kTimingInterval);
}

std::optional<WordRange> OverflowGuard::judgeByPhase(const Sighting& sighting) {
  const auto forecast = trustedForecast(sighting.step);
  if (!forecast) return std::nullopt;
  // The pacer cannot add conversions, so a step that is early has lost nothing either.
  const bool isInTime = period_ && sighting.latest <= forecast->at + marginOf(*forecast);
  const Timing timing = timingOf(sighting, *forecast);
  if (isInTime || timing == Timing::OnTime) {
    const std::int64_t firstInDoubt = doubt_->steps + kStepsInFifo;
    doubt_.reset();
    return WordRange{firstInDoubt * kStepWords, sighting.step * kStepWords};
  }
  if (timing == Timing::Off) ++doubt_->misses;
  return std::nullopt;
}

// One step and less than half a FIFO are too few for an overflow. A second step could be under way
// unseen, so a later look has to confirm the count.
void OverflowGuard::judgeByCount(const Look& look) {
  std::optional<Look>& earlier = doubt_->shortCount;
  if (earlier && earlier->steps == look.steps) {
    if (look.begun < earlier->ended + kHandlerTime) return;
    if (look.ended <= earlier->begun + safeTime_) return doubt_.reset();
    doubt_ = Doubt{look.steps, look.ended};
  }
  const bool isShort = !look.flags.halfFull && look.steps < doubt_->steps + kStepsInFifo;
  doubt_->shortCount = isShort ? std::optional(look) : std::nullopt;
}

bool OverflowGuard::isHopeless(const Look& look) const {
  const Nanos patience = std::max(kLongestHold, 3 * kStepWords * period_.value_or(Nanos{0}));
  const bool mayCount = look.steps < doubt_->steps + kStepsInFifo;
  return doubt_->misses >= kMissesOfLoss || look.begun > doubt_->since + patience ||
         (!mayCount && !trustedForecast(look.steps + 1));
}

// Detects another program that has registered the card. The card then interrupts for each word, and
// the driver fills each step with 511 false words.
bool OverflowGuard::hasTooManySteps(const Look& look) const {
  return look.ended < lastStep_.earliest - kHandlerTime + safeTime_ * (look.steps - lastStep_.step);
}

bool OverflowGuard::pacerHasStopped(const Look& look) const {
  if (!period_ || look.flags.halfFull) return false;
  return look.begun > lastStep_.latest + *period_ * kStepWords * kStepsInFifo + kPacerTimeout;
}

std::optional<Observation> OverflowGuard::trustedForecast(std::int64_t step) const {
  auto forecast = clock_.forecast(step);
  if (period_ && !forecast) {
    const Nanos distance = scaled(*period_ * kStepWords * step, clock_.knownDrift().ratio);
    forecast = {startedBy_ + distance, scaled(distance, clock_.knownDrift().error)};
  }
  if (!period_ && clock_.size() < kMarksOfSteadyClock) return std::nullopt;
  return forecast && forecast->uncertainty <= kMostUncertainty ? forecast : std::nullopt;
}

// Less than half a period cannot be a lost conversion.
Nanos OverflowGuard::marginOf(const Observation& forecast) const {
  const Nanos halfPeriod = clock_.interval().value_or(Nanos{0}) / (2 * kStepWords);
  return std::max(kJitter + forecast.uncertainty, halfPeriod);
}

OverflowGuard::Timing OverflowGuard::timingOf(const Sighting& sighting,
                                              const Observation& forecast) const {
  const Instant from = forecast.at - marginOf(forecast);
  const Instant to = forecast.at + marginOf(forecast);
  if (sighting.earliest > to || sighting.latest < from) return Timing::Off;
  return sighting.earliest >= from && sighting.latest <= to ? Timing::OnTime : Timing::Unclear;
}

Instant OverflowGuard::nextLookAt() const {
  const Nanos interval = std::clamp<Nanos>(safeTime_ / 5, 1ms, 2ms);
  Instant next = last_.ended + interval;
  for (const auto& window : {stepWindow(), overflowWindow()}) {
    if (window && last_.begun <= window->to) next = std::min(next, window->from - kLead);
  }
  return next;
}

// When the next step is expected, if it is to be timed.
std::optional<OverflowGuard::Window> OverflowGuard::stepWindow() const {
  const std::int64_t step = last_.steps + 1;
  std::optional<Window> window;
  if (const auto forecast = doubt_ ? trustedForecast(step) : clock_.forecast(step)) {
    const Nanos margin = std::min(marginOf(*forecast), kMostUncertainty + kJitter);
    window = {forecast->at - margin, forecast->at + margin + kSharp};
    if (wait_) window->to += kLongestWatch;
  } else if (leastInterval_ && !doubt_) {
    const Instant from = lastStep_.earliest + *leastInterval_;
    window = {from, from + kLongestWatch};
  }
  return window && (doubt_ || window->to >= timingDueAt_) ? window : std::nullopt;
}

// When the FIFO will fill, if the interrupt that is waiting is not served.
std::optional<OverflowGuard::Window> OverflowGuard::overflowWindow() const {
  const auto interval = clock_.interval();
  if (!wait_ || !interval) return std::nullopt;
  const Instant from = belowHalfAt_ + *interval;
  return Window{from, from + kLongestWatch};
}

}  // namespace pci9111::dask
