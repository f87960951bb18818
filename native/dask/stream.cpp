#include "dask/stream.h"

#include <algorithm>

namespace pci9111::dask {
namespace {

// Between the looks of a watch, so that other cards get their turn at the library.
constexpr Nanos kLookPause = std::chrono::microseconds{5};
// A watch lasts under 2 ms unless an interrupt is late. It is not worth much if it is cut in two.
constexpr Nanos kLongestCollection = std::chrono::milliseconds{6};

}  // namespace

Stream::Stream(Device& device, Timebase& time, const RunSettings& run, Drift known)
    : device_(device), time_(time), plan_(planRun(device, run)), guard_(begin(run, known)) {}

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
  if (hasSoundHalf()) {
    handOver(held_.front(), words, found);
    held_.pop_front();
  }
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
  guard_.note({begun, time_.now(), flags, steps_});
}

// The driver may overwrite a half during the copy, so its flag is asked for afterwards.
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
  return !held_.empty() && held_.front().end <= guard_.soundSteps() * kStepWords;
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
