#include "simulator/signal.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pci9111::sim {
namespace {

// For a baseline x86-64, the library's floor and sine would be most of a conversion's cost.
double fraction(double value) {
  constexpr double kAllWhole = 0x1p52;
  if (!(std::abs(value) < kAllWhole)) return 0;
  const double rest = value - static_cast<double>(static_cast<std::int64_t>(value));
  return rest < 0 ? rest + 1 : rest;
}

// It starts at 0, rising, like the sine.
double triangle(double turns) { return 1 - 4 * std::abs(fraction(turns + 0.25) - 0.5); }

// The triangle's value gives the angle within ±π/2, where Taylor's series to the 15th power is
// right to 1e-11. The terms are paired, so that the processor can work on several at once.
double sine(double turns) {
  const double x = triangle(turns) * (std::numbers::pi / 2);
  const double x2 = x * x;
  const double x4 = x2 * x2;
  const double low = (1 - x2 * (1.0 / 6)) + x4 * (1.0 / 120 - x2 * (1.0 / 5040));
  const double high = (1.0 / 362'880 - x2 * (1.0 / 39'916'800)) +
                      x4 * (1.0 / 6'227'020'800 - x2 * (1.0 / 1'307'674'368'000));
  return x * (low + x4 * x4 * high);
}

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
      return offset + amplitude * sine(turns);
    case Kind::kSquare:
      return offset + (fraction(turns) < dutyCycle ? amplitude : -amplitude);
    case Kind::kTriangle:
      return offset + amplitude * triangle(turns);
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
