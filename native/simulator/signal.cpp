#include "simulator/signal.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pci9111::sim {
namespace {

double fraction(double value) { return value - std::floor(value); }

double replayed(const Signal& signal, double seconds) {
  if (signal.recording.empty()) return 0;
  const auto row = static_cast<std::size_t>(seconds * signal.frequencyHz);
  const std::size_t rows = signal.recording.size();
  return signal.recording[signal.loop ? row % rows : std::min(row, rows - 1)];
}

}  // namespace

double Signal::voltsAt(double seconds, double analogOutput) const {
  const double turns = seconds * frequencyHz + phaseDegrees / 360;
  switch (kind) {
    case Kind::kSine:
      return offset + amplitude * std::sin(2 * std::numbers::pi * fraction(turns));
    case Kind::kSquare:
      return offset + (fraction(turns) < dutyCycle ? amplitude : -amplitude);
    case Kind::kTriangle:  // In phase with the sine: it starts at the offset, rising.
      return offset + amplitude * (1 - 4 * std::abs(fraction(turns + 0.25) - 0.5));
    case Kind::kReplay:
      return replayed(*this, seconds);
    case Kind::kAnalogOutput:
      return analogOutput;
    case Kind::kDc:
    case Kind::kCounter:
      break;
  }
  return offset;
}

}  // namespace pci9111::sim
