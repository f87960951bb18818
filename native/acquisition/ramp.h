#pragma once

#include "card/timebase.h"

namespace pci9111 {

// Moves the D/A to a target at a steady rate. It moves to a code only once the ideal straight line
// has reached that code, so it is never ahead of the line.
class Ramp {
 public:
  static constexpr Nanos kStepInterval = std::chrono::milliseconds{20};
  // A ramp must prevent jumps. So after a longer stall it does not catch up, and arrives late.
  static constexpr Nanos kMostCatchUp = std::chrono::milliseconds{100};

  // The rate is above 0.
  Ramp(int code, int target, double codesPerSecond, Instant now);

  [[nodiscard]] int target() const { return target_; }
  [[nodiscard]] Instant nextStepAt() const;

  // Continues from the current code. Progress towards the next code is kept, or a client that keeps
  // rewriting its target would stop a slow ramp.
  void redirect(int target, double codesPerSecond, Instant now);
  // Returns the code that is due.
  int step(Instant now);

 private:
  void accrue(Instant now);

  int code_;
  int target_;
  double codesPerSecond_;
  double codesDue_ = 0;  // how far the line was ahead of `code_` at `accruedAt_`
  Instant accruedAt_;
  Instant steppedAt_;
};

}  // namespace pci9111
