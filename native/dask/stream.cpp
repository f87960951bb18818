#include "dask/stream.h"

#include <algorithm>

#include "dask/alignment.h"

namespace pci9111::dask {
namespace {

// The pause between looks during a watch, so that other cards can use the library.
constexpr Nanos kLookPause = std::chrono::microseconds{5};
// A watch lasts under 2 ms unless an interrupt is late. This limit avoids splitting one.
constexpr Nanos kLongestCollection = std::chrono::milliseconds{6};

std::int64_t unnamedInputsOf(const Device& device, const RunSettings& run) {
  return device.model() == Model::HR && run.inputsPerScan() > 1 ? run.inputsPerScan() : 0;
}

}  // namespace

Stream::Stream(Device& device, Timebase& time, const RunSettings& run, Drift known)
    : device_(device),
      time_(time),
      plan_(planRun(device, run)),
      guard_(begin(run, known)),
      unnamedInputs_(unnamedInputsOf(device, run)) {}

OverflowGuard Stream::begin(const RunSettings& run, Drift known) {
  const auto period = plan_.pacerPeriod();
  device_.prepareRun(period);
  const Instant before = time_.now();
  device_.startRun(run, period, 2 * plan_.halfWords);
  const Instant after = time_.now();

  if (period) nextWanted_ = unsettledConversions(*period, run.inputsPerScan());
  const Nanos skipped = plan_.pacing.pacerPeriod * nextWanted_;
  started_ = {Transfer::HalfFullInterrupt, plan_.pacing.period(),
              Observation::between(before + skipped, after + skipped + plan_.pacing.pacerPeriod)};
  return {period, known, before, after};
}

Collected Stream::collect(std::vector<Word>& words) {
  if (!hasFailed()) watch();
  Collected found;
  if (hasSoundHalf()) releaseFirstHalf(words, found);
  found.hasMore = hasSoundHalf();
  found.overrun = hasFailed() && !found.hasMore;
  found.nextDue = found.hasMore ? time_.now() : guard_.nextLookAt();
  return found;
}

// Looks once, or for as long as the guard wants no pause.
void Stream::watch() {
  const Instant limit = time_.now() + kLongestCollection;
  look();
  while (!hasFailed() && guard_.nextLookAt() <= time_.now() && time_.now() < limit) {
    time_.sleepFor(kLookPause);
    look();
  }
}

void Stream::look() {
  const Instant begun = time_.now();
  const Flags flags = device_.flags();
  broken_ = !takeHalves();
  if (broken_) return;
  const Progress progress = device_.progress();
  broken_ = progress.stopped;
  if (broken_) return;
  // The halves are counted as they are taken, so only the position within a half is relied on.
  const std::int64_t counted = (taken_ + progress.position % plan_.halfWords) / kStepWords;
  steps_ = std::max(steps_, counted);
  const auto timed = guard_.note({begun, time_.now(), flags, steps_});
  if (timed && timed->first < timed->end && unnamedInputs_ > 0) mayBeShifted_.push_back(*timed);
}

// The driver may overwrite a half during the copy, so the overrun flag is read afterwards.
bool Stream::takeHalves() {
  while (true) {
    std::vector<Word> words = device_.takeHalf();
    if (words.empty()) return true;
    const Instant takenAt = time_.now();
    if (device_.ringHasOverrun()) return false;
    taken_ += plan_.halfWords;
    held_.push_back({std::move(words), taken_, guard_.nothingNewAt(), takenAt});
  }
}

bool Stream::hasSoundHalf() const {
  return !held_.empty() && held_.front().end <= guard_.soundSteps() * kStepWords &&
         (held_.size() > 1 || !needsNextHalf());
}

// A shift within the first half's last scan shows only against the scan that follows.
bool Stream::needsNextHalf() const {
  const std::int64_t end = held_.front().end;
  return std::ranges::any_of(mayBeShifted_, [&](const WordRange& range) {
    return range.first < end && range.end > end - unnamedInputs_;
  });
}

bool Stream::firstHalfShowsNoShift() const {
  const Half& half = held_.front();
  if (mayBeShifted_.empty() || mayBeShifted_.front().first >= half.end) return true;
  // The half, with a scan more at each end.
  std::vector<Word> words = scanBeforeHeld_;
  words.insert(words.end(), half.words.begin(), half.words.end());
  if (held_.size() > 1) std::copy_n(held_[1].words.begin(), unnamedInputs_, back_inserter(words));

  const std::int64_t first = half.end - plan_.halfWords;
  return std::ranges::all_of(mayBeShifted_, [&](const WordRange& range) {
    const std::int64_t from = std::max(range.first, first) - first;
    const std::int64_t to = std::min(range.end, half.end) - first;
    if (from >= to) return true;
    const std::span around(words.begin() + from, words.begin() + to - 1 + 2 * unnamedInputs_);
    return showsNoShift(around, static_cast<std::size_t>(unnamedInputs_));
  });
}

void Stream::releaseFirstHalf(std::vector<Word>& words, Collected& found) {
  if (!firstHalfShowsNoShift()) {
    broken_ = true;
    held_.clear();
    return;
  }
  const Half& half = held_.front();
  handOver(half, words, found);
  scanBeforeHeld_.assign(half.words.end() - unnamedInputs_, half.words.end());
  std::erase_if(mayBeShifted_, [&](const WordRange& range) { return range.end <= half.end; });
  held_.pop_front();
}

void Stream::handOver(const Half& half, std::vector<Word>& words, Collected& found) {
  const std::int64_t first = half.end - plan_.halfWords;
  if (nextWanted_ >= half.end) return;
  std::int64_t lastKept = 0;
  for (; nextWanted_ < half.end; nextWanted_ += plan_.pacing.keepEvery) {
    words.push_back(half.words.at(static_cast<std::size_t>(nextWanted_ - first)));
    lastKept = nextWanted_;
  }
  const Nanos age =
      plan_.pacing.pacerPeriod * (half.end - 1 - lastKept) + Nanos{reg::converter::kConversionNs};
  found.emptyAt = half.earliest;
  found.lastConversion = Observation::between(half.earliest - scaled(age, 1 + kCrystalError),
                                              half.latest - scaled(age, 1 - kCrystalError));
}

}  // namespace pci9111::dask
