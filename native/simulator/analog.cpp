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

// Like lround for a value that fits an int, but without a call into the library.
std::int64_t rounded(double value) {
  return static_cast<std::int64_t>(value * 2) - static_cast<std::int64_t>(value);
}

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
  return wordOf(input, gain, fitted ? voltsOf(inputs_[input], seconds) : 0);
}

// In two short loops, since the processor can overlap several turns of each.
void Analog::convertAll(std::span<Conversion> conversions, int gain) {
  for (Conversion& each : conversions) each.volts = voltsOf(inputs_[each.input], each.seconds);
  for (Conversion& each : conversions) each.word = wordOf(each.input, gain, each.volts);
}

double Analog::voltsOf(const Input& input, double seconds) {
  const Signal& signal = input.signal;
  if (input.dead) return 0;
  if (!std::isnan(input.heldVolts)) return input.heldVolts;
  if (signal.kind == Signal::Kind::kCounter) return std::numeric_limits<double>::quiet_NaN();
  const double noise = signal.noiseVolts > 0 ? signal.noiseVolts * noise_.next() : 0;
  const double output = signal.kind == Signal::Kind::kAnalogOutput ? outputVolts() : 0;
  return signal.voltsAt(seconds, output) + noise;
}

std::uint16_t Analog::wordOf(int input, int gain, double volts) {
  const bool fitted = std::cmp_less(input, inputs_.size());
  const std::int64_t earlier = fitted ? inputs_[input].conversions++ : 0;
  const std::int64_t code = std::isnan(volts) ? earlier : quantize(volts, gain);
  return static_cast<std::uint16_t>(bits_ == 16 ? code : code << 4 | (input & 15));
}

std::int64_t Analog::quantize(double pinVolts, int gain) const {
  const double amplified = (pinVolts + turns_[kAmplifierOffset] * kAmplifierVoltsPerTurn) * gain;
  const double seen = (amplified + turns_[kConverterOffset] * kConverterVoltsPerTurn) *
                      (1 + turns_[kConverterScale] * kConverterScalePerTurn);
  const double half = 1 << (bits_ - 1);
  return rounded(std::clamp(seen * half / 10, -half, half - 1));
}

}  // namespace pci9111::sim
