#pragma once

#include <cstdint>
#include <vector>

namespace pci9111::sim {

// What is wired to one analog input. The default is a quiet 0 V.
struct Signal {
  enum class Kind : std::uint8_t {
    kDc,
    kSine,
    kSquare,
    kTriangle,
    kReplay,
    kAnalogOutput,  // The D/A pin.
    kCounter,       // Not a voltage: the code is the number of earlier conversions of this input.
  };

  Kind kind = Kind::kDc;
  double offset = 0;
  double amplitude = 0;
  double frequencyHz = 0;  // For a replay, rows per second.
  double phaseDegrees = 0;
  double dutyCycle = 0.5;
  double noiseVolts = 0;  // RMS, Gaussian.
  std::vector<double> recording;
  bool loop = true;  // Otherwise a replay stays at its last row.

  // The voltage without noise, that many seconds after the simulator was made.
  [[nodiscard]] double voltsAt(double seconds, double analogOutput) const;
};

}  // namespace pci9111::sim
