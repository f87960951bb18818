#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "card/types.h"

namespace pci9111::dask {

// The assumed error of the card's crystal against the PC's clock, until it has been measured.
inline constexpr double kCrystalError = 1000e-6;

inline Nanos scaled(Nanos time, double factor) { return std::chrono::round<Nanos>(time * factor); }

// How many of the PC's seconds one of the card's lasts, and by what fraction that may be wrong.
struct Drift {
  double ratio = 1;
  double error = kCrystalError;
};

// Predicts when each step is due, from the times of earlier steps (marks). It uses only the last
// few seconds, so drift never adds up, and it uses medians, so a badly timed step does no harm.
class StepClock {
 public:
  // `nominal` is the time from one step to the next, if the pacer is the clock. `known` is used
  // until the marks give the drift more exactly.
  StepClock(std::optional<Nanos> nominal, Drift known) : nominal_(nominal), known_(known) {}

  void add(std::int64_t step, Instant at);
  // Forgets the marks and the drift.
  void clear();

  [[nodiscard]] std::size_t size() const { return marks_.size(); }
  // From one step to the next.
  [[nodiscard]] std::optional<Nanos> interval() const;
  [[nodiscard]] const Drift& knownDrift() const { return known_; }
  // The pacer's drift, if the marks give it more exactly than it was known.
  [[nodiscard]] std::optional<Drift> measuredDrift() const;
  // The uncertainty is that of the rate alone, and grows with the distance from the last marks.
  [[nodiscard]] std::optional<Observation> forecast(std::int64_t step) const;

 private:
  struct Mark {
    std::int64_t step;
    Instant at;
  };

  struct Line {
    Mark origin;
    double slope;  // nanoseconds for each step
    double error;  // of the slope, as a fraction
  };

  [[nodiscard]] std::optional<Line> fit() const;
  [[nodiscard]] double medianSlope() const;
  [[nodiscard]] Mark medianOrigin(double slope) const;

  std::optional<Nanos> nominal_;
  Drift known_;
  std::deque<Mark> marks_;
  std::optional<Line> line_;
};

}  // namespace pci9111::dask
