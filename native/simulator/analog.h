#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "simulator/noise.h"
#include "simulator/options.h"
#include "simulator/signal.h"

namespace pci9111::sim {

// The analog half of the card: what is on its pins, the amplifier, both converters and the five
// trimmers. An input or a trimmer that does not exist throws std::out_of_range.
class Analog {
 public:
  explicit Analog(const Options& options);

  void setSignal(int input, Signal signal);
  // Holds the pin at a voltage. NaN returns it to its signal.
  void hold(int input, double volts) { inputs_.at(input).heldVolts = volts; }
  // A dead input converts as 0 V, whatever is on its pin.
  void setDead(int input, bool dead) { inputs_.at(input).dead = dead; }
  // Sets VR1 to VR5, in turns clockwise of where the card is exact.
  void setTrimmer(int number, double turns) { turns_.at(number - 1) = turns; }

  void setOutputCode(std::uint16_t code) { outputCode_ = code; }
  [[nodiscard]] std::uint16_t outputCode() const { return outputCode_; }
  [[nodiscard]] double outputVolts() const;

  // The FIFO word for one conversion.
  std::uint16_t convert(int input, int gain, double seconds);

  struct Conversion {
    int input;  // It must be fitted.
    std::uint16_t word;
    double seconds;
    double volts;
  };
  // As convert() for each in turn.
  void convertAll(std::span<Conversion> conversions, int gain);

 private:
  enum Trimmer : std::uint8_t {
    kOutputScale,
    kOutputOffset,
    kConverterOffset,
    kConverterScale,
    kAmplifierOffset,
  };

  struct Input {
    Signal signal;
    double heldVolts = std::numeric_limits<double>::quiet_NaN();
    bool dead = false;
    std::int64_t conversions = 0;
  };

  // NaN for a counter, whose code is no voltage.
  double voltsOf(const Input& input, double seconds);
  std::uint16_t wordOf(int input, int gain, double volts);
  [[nodiscard]] std::int64_t quantize(double pinVolts, int gain) const;

  int bits_;
  bool unipolarOutput_;
  std::vector<Input> inputs_;
  std::array<double, 5> turns_{};
  std::uint16_t outputCode_ = 0;
  Noise noise_;
};

}  // namespace pci9111::sim
