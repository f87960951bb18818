#include "card/oversampling.h"

#include "card/registers.h"

namespace pci9111 {
namespace {

using std::chrono::abs;
using namespace std::chrono_literals;

constexpr Nanos kTick{reg::timer::kClockPeriodNs};
constexpr auto kBlock = static_cast<std::int64_t>(reg::fifo::kHalfWords);
constexpr Nanos kPromptPeriod = Nanos{200ms} / kBlock;
constexpr Nanos kTolerablePeriod = Nanos{1s} / kBlock;
constexpr Nanos kShortestPeriod = 50us;  // 20 kHz: bounds the work spent on discarded conversions
// A scan switches inputs at every conversion, kept or not, and the next input must then settle.
constexpr Nanos kShortestScanPeriod{reg::converter::kMinPeriodNs + reg::converter::kSettlingNs};

Oversampling nearestWith(Nanos pacerPeriod, Nanos period, int inputsPerScan) {
  const Nanos scan = pacerPeriod * inputsPerScan;
  const std::int64_t scansSkipped = (period - pacerPeriod + scan / 2) / scan;
  return {pacerPeriod, 1 + scansSkipped * inputsPerScan};
}

}  // namespace

bool pacerCanDivideBy(std::int64_t ticks) {
  for (std::int64_t factor = 2; factor * factor <= ticks; ++factor) {
    if (ticks % factor == 0) return true;
  }
  return false;
}

Oversampling planOversampling(Nanos period, int inputsPerScan, bool (*canDivideBy)(std::int64_t)) {
  const Oversampling none{period};
  if (period <= kPromptPeriod) return none;
  const Nanos shortest = inputsPerScan > 1 ? kShortestScanPeriod : kShortestPeriod;
  Oversampling best{Nanos{0}};
  for (auto ticks = kPromptPeriod / kTick; ticks >= shortest / kTick; --ticks) {
    if (!canDivideBy(ticks)) continue;
    const Oversampling plan = nearestWith(kTick * ticks, period, inputsPerScan);
    if (abs(plan.period() - period) < abs(best.period() - period)) best = plan;
  }
  return best.period() == period || period > kTolerablePeriod ? best : none;
}

std::int64_t unsettledConversions(Nanos period, int inputsPerScan) {
  return (Nanos{reg::converter::kSettlingNs} / (period * inputsPerScan) + 1) * inputsPerScan;
}

}  // namespace pci9111
