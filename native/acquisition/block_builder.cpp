#include "acquisition/block_builder.h"

#include <algorithm>

namespace pci9111 {
namespace {

constexpr Nanos kConversionTime{reg::converter::kConversionNs};
constexpr int kCrystalTolerance = 1000;  // one part in so many, against the host's clock
constexpr Nanos kRhythmTolerance = std::chrono::microseconds{500};

Nanos times(Nanos period, std::uint64_t count) { return period * static_cast<std::int64_t>(count); }

}  // namespace

BlockBuilder::BlockBuilder(const RunSettings& settings, const Started& started, Instant startedAt)
    : period_(started.period),
      softwarePeriod_(settings.clock == SampleClock::Software ? settings.softwarePeriod : Nanos{0}),
      pacerStopsAfterTrigger_(settings.trigger == Trigger::Pre),
      emptyAt_(startedAt),
      nextUnsentAt_(started.firstConversion.at) {}

bool BlockBuilder::breaksRhythm(const Collected& collected) const {
  if (codes_.empty() || period_ != Nanos{0}) return false;
  if (!collected.convertedAt) return emptyAt_ - (last_.at + last_.uncertainty) > kRhythmTolerance;
  const Instant expected = first_.at + times(softwarePeriod_, codes_.size());
  return std::chrono::abs(*collected.convertedAt - expected) > kRhythmTolerance;
}

void BlockBuilder::add(std::span<const std::int16_t> codes, std::size_t unused,
                       const Collected& collected, Instant now) {
  if (period_ != Nanos{0}) {
    timeByPacer(codes.size(), unused, collected, now);
  } else if (!codes.empty()) {
    timeByArrival(codes.size(), unused, collected, now);
  }
  codes_.insert(codes_.end(), codes.begin(), codes.end());
  if (collected.emptyAt) emptyAt_ = *collected.emptyAt;
}

// Narrows down when the newest word's conversion began.
void BlockBuilder::timeByPacer(std::size_t count, std::size_t unused, const Collected& found,
                               Instant now) {
  if (count == 0 && (codes_.empty() || unused > 0)) return;
  if (found.lastConversion) {
    last_ = {found.lastConversion->at - times(period_, unused), found.lastConversion->uncertainty};
    return;
  }
  // The conversion ended before now, and after the FIFO was last empty.
  const Nanos age = kConversionTime + times(period_, unused);
  Instant latest = now - age;
  Instant earliest =
      count > 0 ? emptyAt_ - kConversionTime + times(period_, count - 1) : Instant::min();
  const bool pacerRuns = !(pacerStopsAfterTrigger_ && found.triggered);
  const bool emptied = pacerRuns && found.emptyAt;
  const bool levelKnown = pacerRuns && found.level && !emptied;
  if (emptied) earliest = std::max(earliest, *found.emptyAt - period_ - age);
  if (levelKnown) {
    latest = std::min(latest, found.level->at - age - period_ * found.level->least);
    earliest = std::max(earliest, found.level->at - age - period_ * (found.level->most + 1));
  }
  // If words remain in the FIFO, its age is unknown, so count periods from the previous word.
  if (collected() > 0 && (!emptied || count == 0)) {
    const Instant expected = last_.at + times(period_, count);
    const Nanos doubt = last_.uncertainty + times(period_, count) / kCrystalTolerance;
    // If an observed FIFO level disagrees with the count of periods, trust the level.
    if (!levelKnown || (expected - doubt <= latest && expected + doubt >= earliest)) {
      latest = std::min(latest, expected + doubt);
      earliest = std::max({earliest, expected - doubt, latest - times(period_, reg::fifo::kWords)});
    }
  }
  last_ = Observation::between(std::min(earliest, latest), latest);
}

void BlockBuilder::timeByArrival(std::size_t count, std::size_t unused, const Collected& collected,
                                 Instant now) {
  if (collected.convertedAt) {
    last_ = {*collected.convertedAt};
    if (codes_.empty()) first_ = last_;
    return;
  }
  // Each word is placed in the middle of an equal share of the time in which they all arrived.
  const Instant earliest = emptyAt_ - kConversionTime;
  const Instant from = std::max(earliest, last_.at);
  const auto& newest = collected.lastConversion;
  const Instant latest = newest ? std::max(from, newest->at + newest->uncertainty) : now;
  const Nanos share = (latest - from) / static_cast<std::int64_t>(count + unused);
  const auto observed = [&](std::size_t index) {
    const Instant at = from + times(share, index) + share / 2;
    return Observation{at, std::max(at - earliest, latest - at)};
  };
  if (codes_.empty()) first_ = observed(0);
  last_ = observed(count - 1);
}

BlockEvent BlockBuilder::header(int run) const {
  const Observation first =
      period_ == Nanos{0}
          ? first_
          : Observation{last_.at - times(period_, codes_.size() - 1), last_.uncertainty};
  return {.run = run, .firstIndex = sent_, .first = first, .last = last_, .codes = {}};
}

void BlockBuilder::markSent() {
  if (sent_ == 0) firstSentAt_ = first_.at;
  lastSentAt_ = last_.at;
  sent_ += codes_.size();
  codes_.clear();
  nextUnsentAt_ = lastSentAt_ + spacing();
}

Nanos BlockBuilder::spacing() const {
  if (period_ != Nanos{0}) return period_;
  if (softwarePeriod_ != Nanos{0} || sent_ < 2) return softwarePeriod_;
  return (lastSentAt_ - firstSentAt_) / static_cast<std::int64_t>(sent_ - 1);
}

}  // namespace pci9111
