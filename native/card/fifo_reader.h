#pragma once

#include <cstdint>
#include <vector>

#include "card/base_registers.h"
#include "card/types.h"

namespace pci9111 {

// Reads the FIFO while the pacer or the external pin fills it.
//
// The full flag alone does not prove that nothing was lost. If the thread is held up between
// reading the flags and reading a word, the FIFO overflows, and that read clears the flag again. An
// HR's inputs would then be shifted permanently. So this also keeps an upper bound on the FIFO's
// level, from the elapsed time, and reports an overrun if the FIFO may have been full at a read.
class FifoReader {
 public:
  enum class Until { BelowHalf, Empty };

  // Begins with an empty FIFO that gains at most one word per `shortestPeriod`.
  FifoReader(BaseRegisters& registers, Nanos shortestPeriod);

  // Sets `emptyAt`, `level`, `hasMore` and `overrun`.
  //
  // Below half full, each word costs two accesses, so a slow bus may never empty the FIFO. A read
  // until Empty therefore also ends once it has taken every word that was there when it began.
  Collected read(std::vector<std::uint16_t>& words, Until until);

 private:
  // How many words to read before the next look at the flags. Zero ends the read.
  std::size_t nextBurst(const FifoStatus& status, Until until);
  // Returns whether the FIFO may have been full at some time since the call before.
  bool raiseBound(Instant now);

  BaseRegisters& registers_;
  double wordsPerNs_;
  double levelBound_ = 0;
  Instant boundAt_;
  // These two carry a read that stopped early into the next call.
  std::size_t promised_ = 0;     // words that the half-full flag has shown to be there
  std::size_t singleReads_ = 0;  // words read one by one
};

}  // namespace pci9111
