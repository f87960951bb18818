#pragma once

#include <cstdint>

#include "card/register_bus.h"

namespace pci9111 {

// The status register, with its active-low flags inverted.
struct FifoStatus {
  bool empty;
  bool halfFull;
  bool full;
  bool busy;
};

// The byte-wide registers of BASE, with copies of those that do not read back as written.
class BaseRegisters {
 public:
  // Stops any conversions that an earlier owner left running. Throws if the card does not answer.
  explicit BaseRegisters(RegisterBus& bus);

  RegisterBus& bus() { return bus_; }
  std::uint8_t read(std::uint32_t offset) { return bus_.read8(Region::Base, offset); }
  void write(std::uint32_t offset, std::uint8_t value) { bus_.write8(Region::Base, offset, value); }

  // Throws if the card is gone, so a return confirms that every earlier access reached it.
  FifoStatus status();
  void confirmPresent() { status(); }

  void setGain(int gain);
  [[nodiscard]] int gain() const { return 1 << gainCode_; }
  void setChannel(int channel) { write(reg::channel::kOffset, static_cast<std::uint8_t>(channel)); }
  void setMode(std::uint8_t mode) { write(reg::mode::kOffset, mode); }
  // Turns the trigger source off, rewinds the scan and clears TRGEVENT.
  void halt();
  // TRGEVENT. False on a board that may lack it, where the bit is undefined.
  bool triggerEvent();

  void selectInterrupts(std::uint8_t sourceBits);
  void resetFifo();
  void softwareTrigger() { write(reg::software_trigger::kOffset, 0); }

 private:
  RegisterBus& bus_;
  std::uint8_t gainCode_ = 0;
  std::uint8_t interruptSources_ = 0;
};

}  // namespace pci9111
