#pragma once

#include <algorithm>

#include "card/timebase.h"

namespace pci9111 {

// Keeps the card's thread from taking a whole core. At real-time priority it would starve the rest
// of the PC, and the kernel would then suspend it for longer than the FIFO lasts.
class DutyLimit {
 public:
  // Records a period of work, and returns how long to sleep now. That is zero for a thread that
  // waits often enough by itself.
  Nanos restAfter(Instant begun, Instant ended) {
    const Nanos rested = std::min<Nanos>(owed_, begun - lastEnded_);
    owed_ = std::min(owed_ - rested + (ended - begun) / kWorkPerRest, kLongestRest);
    lastEnded_ = ended;
    return owed_ >= kShortestRest ? owed_ : Nanos{0};
  }

 private:
  static constexpr int kWorkPerRest = 8;
  static constexpr Nanos kShortestRest = std::chrono::microseconds{200};
  // Caps the rest, because a period in which the thread was held up looks like much work.
  static constexpr Nanos kLongestRest = std::chrono::microseconds{400};

  Nanos owed_{0};
  Instant lastEnded_;
};

}  // namespace pci9111
