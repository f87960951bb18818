#include "dask/run_plan.h"

#include <algorithm>

#include "dask/errors.h"

namespace pci9111::dask {
namespace {

// Half the ring is how long our thread may be held up without a gap, and how long a sample waits.
constexpr Nanos kWantedHalf = std::chrono::milliseconds{100};
constexpr Nanos kShortestHalf = std::chrono::milliseconds{20};
// The memory that a ring needs for each step in a half.
constexpr std::int64_t kKibibytesPerStep = 2 * kStepWords * sizeof(Word) / 1024;

// The library's first divisor is a power of two, and is 2 at the periods that oversampling uses.
bool libraryCanDivideBy(std::int64_t ticks) { return ticks % 2 == 0; }

// If the usual plan is inexact, a slightly slower pacer makes many round rates exactly.
Oversampling pacingFor(Nanos period, int inputsPerScan) {
  using namespace std::chrono_literals;
  constexpr Nanos kSlowestPacer = 500us;
  const Oversampling prompt = planOversampling(period, inputsPerScan, libraryCanDivideBy);
  if (prompt.period() == period && prompt.pacerPeriod <= kSlowestPacer) return prompt;
  for (Nanos pacer = 390us; pacer <= kSlowestPacer; pacer += 1us) {
    const Oversampling exact{pacer, period / pacer};
    if (exact.period() == period && (exact.keepEvery - 1) % inputsPerScan == 0) return exact;
  }
  return prompt;
}

std::int64_t stepsWanted(Nanos period) {
  const Nanos step = period * kStepWords;
  return std::max<std::int64_t>(1, (kWantedHalf + step / 2) / step);
}

std::int64_t stepsNeeded(Nanos period) {
  const Nanos step = period * kStepWords;
  return (kShortestHalf + step - Nanos{1}) / step;
}

std::int64_t stepsPerHalf(Nanos period, std::int64_t reservedKibibytes) {
  const std::int64_t steps = std::min(stepsWanted(period), reservedKibibytes / kKibibytesPerStep);
  if (steps >= stepsNeeded(period)) return steps;
  using std::to_string;
  throw CardError(ErrorCode::NotSupported,
                  "This rate needs " + to_string(stepsNeeded(period) * kKibibytesPerStep) +
                      " KiB of the driver's reserved memory, but " + to_string(reservedKibibytes) +
                      " KiB are reserved. " + memoryAdvice() + " " +
                      to_string(kibibytesForFullRate()) + " KiB are enough for every rate.");
}

}  // namespace

RunPlan planRun(const Device& device, const RunSettings& run) {
  RunPlan plan;
  Nanos period = std::max(run.externalPeriod, Nanos{reg::converter::kMinPeriodNs});
  if (run.clock == SampleClock::Pacer) {
    plan.pacing = pacingFor(run.divisors.period(), run.inputsPerScan());
    period = plan.pacing.pacerPeriod = device.actualPeriod(plan.pacing.pacerPeriod);
  }
  plan.halfWords = stepsPerHalf(period, device.reservedKibibytes()) * kStepWords;
  return plan;
}

std::int64_t kibibytesForFullRate() {
  return stepsWanted(Nanos{reg::converter::kMinPeriodNs}) * kKibibytesPerStep;
}

}  // namespace pci9111::dask
