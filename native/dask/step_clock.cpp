#include "dask/step_clock.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace pci9111::dask {
namespace {

constexpr std::size_t kMarksForSlope = 32;
constexpr std::size_t kMarksForOrigin = 5;
// How well the time between two marks is known.
constexpr double kSpanErrorNs = 40'000;
// How much a rate may change within a few seconds.
constexpr double kWander = 10e-6;

// With an even count it takes the lower middle value: a step can be seen late but never early.
template <typename Value>
Value median(std::vector<Value> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>((values.size() - 1) / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

Nanos lengthOf(std::int64_t steps, double slope) {
  return Nanos{std::llround(static_cast<double>(steps) * slope)};
}

}  // namespace

void StepClock::add(std::int64_t step, Instant at) {
  marks_.push_back({step, at});
  if (marks_.size() > kMarksForSlope) marks_.pop_front();
  line_ = fit();
}

void StepClock::clear() {
  marks_.clear();
  line_.reset();
  known_ = {};
}

std::optional<Nanos> StepClock::interval() const {
  return line_ ? lengthOf(1, line_->slope) : nominal_;
}

std::optional<Drift> StepClock::measuredDrift() const {
  if (!nominal_ || !line_ || line_->error >= known_.error) return std::nullopt;
  return Drift{line_->slope / static_cast<double>(nominal_->count()), line_->error};
}

std::optional<Observation> StepClock::forecast(std::int64_t step) const {
  if (!line_) return std::nullopt;
  const Nanos distance = lengthOf(step - line_->origin.step, line_->slope);
  return Observation{line_->origin.at + distance, scaled(distance, line_->error)};
}

std::optional<StepClock::Line> StepClock::fit() const {
  const auto span = static_cast<double>((marks_.back().at - marks_.front().at).count());
  if (nominal_ && span * (known_.error - kWander) <= kSpanErrorNs) {
    const double slope = static_cast<double>(nominal_->count()) * known_.ratio;
    return Line{medianOrigin(slope), slope, known_.error};
  }
  if (span <= 0) return std::nullopt;
  const double slope = medianSlope();
  return Line{medianOrigin(slope), slope, kSpanErrorNs / span + kWander};
}

// The Theil-Sen estimator.
double StepClock::medianSlope() const {
  std::vector<double> slopes;
  for (auto later = marks_.begin(); later != marks_.end(); ++later) {
    for (auto earlier = marks_.begin(); earlier != later; ++earlier) {
      slopes.push_back(static_cast<double>((later->at - earlier->at).count()) /
                       static_cast<double>(later->step - earlier->step));
    }
  }
  return median(std::move(slopes));
}

// The middle one of the last marks, at the time that they agree on.
StepClock::Mark StepClock::medianOrigin(double slope) const {
  const std::size_t count = std::min(marks_.size(), kMarksForOrigin);
  const std::int64_t step = marks_[marks_.size() - 1 - count / 2].step;
  std::vector<Instant> times;
  for (std::size_t i = marks_.size() - count; i < marks_.size(); ++i) {
    times.push_back(marks_[i].at + lengthOf(step - marks_[i].step, slope));
  }
  return {step, median(std::move(times))};
}

}  // namespace pci9111::dask
