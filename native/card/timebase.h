#pragma once

#include <chrono>

namespace pci9111 {

using Nanos = std::chrono::nanoseconds;
using Instant = std::chrono::steady_clock::time_point;  // the clock of Node's hrtime

// All time and all waiting come from here, so that a test can step a simulator's time by hand.
// One thread owns it; only wake() may be called from another.
class Timebase {
 public:
  enum class Wake { Interrupt, Deadline, Woken };

  virtual ~Timebase() = default;

  // Called thousands of times a second. Never goes back.
  virtual Instant now() = 0;

  // A short wait that the hardware needs, such as for settling. Nothing cuts it short. Where time
  // is stepped by hand, it moves time on and returns, so that commands finish between steps.
  virtual void sleepFor(Nanos duration) = 0;

  // Blocks until the deadline, a wake(), or the card's interrupt line is asserted. The line is a
  // level: while it stays asserted, this returns at once. Returning early does no harm.
  virtual Wake waitUntil(Instant deadline) = 0;

  // Cancels the wait in progress or, if there is none, the next one.
  virtual void wake() noexcept = 0;
};

}  // namespace pci9111
