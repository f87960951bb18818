#include "simulator/analog.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pci9111::sim {
namespace {

// What one turn of each trimmer does. The manual gives no figures; these are plausible ones.
constexpr double kOutputScalePerTurn = 0.002;
constexpr double kOutputVoltsPerTurn = 0.01;
constexpr double kConverterVoltsPerTurn = 0.01;
constexpr double kConverterScalePerTurn = 0.002;
constexpr double kAmplifierVoltsPerTurn = 0.001;

}  // namespace

Analog::Analog(const Options& options)
    : bits_(options.bits),
      unipolarOutput_(options.unipolarOutput),
      inputs_(std::max(options.inputs, 16)) {}

void Analog::setSignal(int input, Signal signal) {
  inputs_.at(input).signal = std::move(signal);
  inputs_.at(input).conversions = 0;
}

double Analog::outputVolts() const {
  const double ideal = unipolarOutput_ ? 10.0 * outputCode_ / 4096 : 20.0 * outputCode_ / 4096 - 10;
  return ideal * (1 + turns_[kOutputScale] * kOutputScalePerTurn) +
         turns_[kOutputOffset] * kOutputVoltsPerTurn;
}

std::uint16_t Analog::convert(int input, int gain, double seconds) {
  const bool fitted = std::cmp_less(input, inputs_.size());
  const std::int64_t code = fitted ? codeOf(inputs_[input], gain, seconds) : quantize(0, gain);
  return static_cast<std::uint16_t>(bits_ == 16 ? code : code << 4 | (input & 15));
}

std::int64_t Analog::codeOf(Input& input, int gain, double seconds) {
  const std::int64_t earlier = input.conversions++;
  const Signal& signal = input.signal;
  if (input.dead) return quantize(0, gain);
  if (!std::isnan(input.heldVolts)) return quantize(input.heldVolts, gain);
  if (signal.kind == Signal::Kind::kCounter) return earlier;
  const double noise = signal.noiseVolts > 0 ? signal.noiseVolts * noise_.next() : 0;
  return quantize(signal.voltsAt(seconds, outputVolts()) + noise, gain);
}

std::int64_t Analog::quantize(double pinVolts, int gain) const {
  const double amplified = (pinVolts + turns_[kAmplifierOffset] * kAmplifierVoltsPerTurn) * gain;
  const double seen = (amplified + turns_[kConverterOffset] * kConverterVoltsPerTurn) *
                      (1 + turns_[kConverterScale] * kConverterScalePerTurn);
  const double half = 1 << (bits_ - 1);
  return std::lround(std::clamp(seen * half / 10, -half, half - 1));
}

}  // namespace pci9111::sim
