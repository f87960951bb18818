#include "card/fifo_reader.h"

#include <algorithm>
#include <span>

namespace pci9111 {
namespace {

namespace fifo = reg::fifo;

// Well under half the FIFO, so that one which overflowed is still half full after a burst.
constexpr std::size_t kBurstWords = 128;
// Commands and the digital inputs get their turn after so many.
constexpr std::size_t kWordsPerCall = 2 * fifo::kWords;
// The card's crystal may run fast against the host's clock.
constexpr double kRateMargin = 1.001;
// A conversion may be under way, and another due, at the instant that a flag is read.
constexpr double kLevelMargin = 2;

double highestLevel(const FifoStatus& status) {
  if (status.empty) return 0;
  return status.halfFull ? fifo::kWords : fifo::kHalfWords;
}

}  // namespace

FifoReader::FifoReader(BaseRegisters& registers, Nanos shortestPeriod)
    : registers_(registers),
      wordsPerNs_(kRateMargin / static_cast<double>(shortestPeriod.count())),
      boundAt_(registers.bus().now()) {}

Collected FifoReader::read(std::vector<std::uint16_t>& words, Until until) {
  RegisterBus& bus = registers_.bus();
  const std::size_t limit = words.size() + kWordsPerCall;
  Collected result{.nextDue = Instant::max()};
  std::size_t burst = 0;     // words just read, which the next status vouches for
  std::size_t promised = 0;  // words that the half-full flag has shown to be there
  while (true) {
    const Instant now = bus.now();
    const bool mayHaveFilled = raiseBound(now) && burst > 0 && !bus.queuesOverflow();
    const FifoStatus status = registers_.status();
    if (status.full || (mayHaveFilled && status.halfFull)) {
      words.resize(words.size() - burst);
      result.overrun = true;
      return result;
    }
    levelBound_ = std::min(levelBound_ - static_cast<double>(burst), highestLevel(status));
    if (status.empty) {
      levelBound_ = 0;
      result.emptyAt = now;
      return result;
    }
    if (promised == 0 && status.halfFull) promised = fifo::kHalfWords;
    if (promised == 0 && until == Until::BelowHalf) return result;
    if (words.size() >= limit) {
      result.nextDue = now;
      return result;
    }
    burst = promised > 0 ? kBurstWords : 1;
    promised -= std::min(promised, burst);
    words.resize(words.size() + burst);
    bus.readFifo(std::span(words).last(burst));
  }
}

bool FifoReader::raiseBound(Instant now) {
  levelBound_ += static_cast<double>((now - boundAt_).count()) * wordsPerNs_;
  boundAt_ = now;
  return levelBound_ + kLevelMargin >= fifo::kWords;
}

}  // namespace pci9111
