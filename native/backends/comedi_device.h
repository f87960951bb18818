#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "backends/file.h"
#include "card/types.h"

namespace pci9111::backends {

// A /dev/comediN of the kernel's adl_pci9111 driver, locked against other programs. Words are in
// the card's own format, not comedi's. Any failure throws CardError.
class ComediDevice {
 public:
  explicit ComediDevice(const std::string& path);

  [[nodiscard]] int descriptor() const { return file_.descriptor(); }

  void writeAnalog(std::uint16_t code);
  void writeDigital(std::uint16_t word);
  std::uint16_t readDigital();
  // Selects the input and gain, and converts at once, whether or not they have settled.
  std::uint16_t convert(int input, int gain);

  // Starts the run's scan, by the pacer or, with no period, by the external clock.
  void startStream(const RunSettings& run, std::optional<Nanos> pacerPeriod);
  // The number of words read, or nullopt once all words from before an overrun have been read.
  std::optional<std::size_t> readStream(std::span<std::uint16_t> words);
  void cancelStream() noexcept;

 private:
  void requireOurDriver();
  void lockSubdevices();
  void enlargeBuffer();
  void execute(unsigned instruction, unsigned subdevice, unsigned channel,
               std::span<unsigned> data);

  File file_;
};

}  // namespace pci9111::backends
