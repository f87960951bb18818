#include "card/fifo_reader.h"

#include <algorithm>
#include <span>

namespace pci9111 {
namespace {

namespace fifo = reg::fifo;

// Well under half the FIFO, so that one which overflowed is still half full after a burst. It is
// also how closely the level is known when the half-full flag clears.
constexpr std::size_t kBurstWords = 32;
// A call ends at either limit, so that commands, pulses, the watchdog and DI polls can run.
constexpr Nanos kTimePerCall = std::chrono::milliseconds{1};
constexpr std::size_t kWordsPerCall = 2 * fifo::kWords;
// The card's crystal may run fast against the host's clock.
constexpr double kRateMargin = 1.001;
// A conversion may be under way, and another due, at the instant that a flag is read.
constexpr double kLevelMargin = 2;

double highestLevel(const FifoStatus& status) {
  if (status.empty) return 0;
  return status.halfFull ? fifo::kWords : fifo::kHalfWords;
}

// The half-full flag was set before the burst, and is clear after it. A margin of one word allows
// for a flag that falls at the 513th word, and for the crystal's error.
FifoLevel levelJustBelowHalf(Instant at, std::size_t burst) {
  constexpr int kHalf = fifo::kHalfWords;
  return {.at = at, .least = kHalf - static_cast<int>(burst) - 1, .most = kHalf + 1};
}

}  // namespace

FifoReader::FifoReader(BaseRegisters& registers, Nanos shortestPeriod)
    : registers_(registers),
      wordsPerNs_(kRateMargin / static_cast<double>(shortestPeriod.count())),
      boundAt_(registers.bus().now()) {}

Collected FifoReader::read(std::vector<std::uint16_t>& words, Until until) {
  RegisterBus& bus = registers_.bus();
  const std::size_t wordLimit = words.size() + kWordsPerCall;
  const Instant timeLimit = bus.now() + kTimePerCall;
  Collected result;
  std::size_t burst = 0;  // words just read, which the next status must confirm
  bool wasHalfFull = false;
  while (true) {
    const Instant now = bus.now();
    const bool mayHaveFilled = raiseBound(now) && burst > 0 && !bus.queuesOverflow();
    const FifoStatus status = registers_.status();
    if (status.full || (mayHaveFilled && status.halfFull)) {
      words.resize(words.size() - burst);
      return {.overrun = true};
    }
    levelBound_ = std::clamp(levelBound_ - static_cast<double>(burst), 0.0, highestLevel(status));
    if (wasHalfFull && !status.halfFull) {
      result.level = levelJustBelowHalf(now, burst);
    } else if (result.level) {
      result.level->least -= static_cast<int>(burst);
      result.level->most -= static_cast<int>(burst);
    }
    wasHalfFull = status.halfFull;
    if (status.empty) result.emptyAt = now;

    burst = nextBurst(status, until);
    result.hasMore = burst > 0;
    if (burst == 0) promised_ = singleReads_ = 0;
    if (burst == 0 || words.size() >= wordLimit || now >= timeLimit) return result;
    if (promised_ > 0) {
      promised_ -= burst;
    } else {
      ++singleReads_;
    }
    words.resize(words.size() + burst);
    bus.readFifo(std::span(words).last(burst));
  }
}

std::size_t FifoReader::nextBurst(const FifoStatus& status, Until until) {
  if (status.empty) return 0;
  if (promised_ == 0 && status.halfFull) promised_ = fifo::kHalfWords;
  if (promised_ > 0) return kBurstWords;
  // Single reads begin below half full, so half a FIFO of them gets every word that was there.
  return until == Until::Empty && singleReads_ < fifo::kHalfWords ? 1 : 0;
}

bool FifoReader::raiseBound(Instant now) {
  levelBound_ += static_cast<double>((now - boundAt_).count()) * wordsPerNs_;
  boundAt_ = now;
  return levelBound_ + kLevelMargin >= fifo::kWords;
}

}  // namespace pci9111
