#include "card/base_registers.h"

#include <bit>

#include "card/error.h"

namespace pci9111 {

BaseRegisters::BaseRegisters(RegisterBus& bus) : bus_(bus) {
  halt();
  setGain(1);
  resetFifo();
  confirmPresent();
}

FifoStatus BaseRegisters::status() {
  const std::uint8_t bits = read(reg::status::kOffset);
  // All ones is a valid FIFO word, DI word and set of flags. But gain code 7 is never written, so a
  // status of all ones means that the card is gone.
  if (bits == 0xFF) {
    throw CardError(ErrorCode::DeviceFailure, "The card does not answer: it reads as all ones.");
  }
  if ((bits & reg::gain::kCodeMask) != gainCode_) {
    throw CardError(
        ErrorCode::DeviceFailure,
        "The card has lost its gain setting: it was reset, or another program uses it.");
  }
  return {.empty = (bits & reg::status::kNotEmpty) == 0,
          .halfFull = (bits & reg::status::kNotHalfFull) == 0,
          .full = (bits & reg::status::kNotFull) == 0,
          .busy = (bits & reg::status::kNotBusy) == 0};
}

void BaseRegisters::setGain(int gain) {
  gainCode_ = static_cast<std::uint8_t>(std::countr_zero(static_cast<unsigned>(gain)));
  write(reg::gain::kOffset, gainCode_);
}

void BaseRegisters::halt() {
  if (bus_.revision() >= reg::kRevisionB2) setMode(reg::mode::kClearTriggerEvent);
  setMode(0);
}

bool BaseRegisters::triggerEvent() {
  if (bus_.revision() < reg::kRevisionB2) return false;
  const std::uint8_t bits = read(reg::interrupt_control::kOffset);
  confirmPresent();
  return (bits & reg::interrupt_control::kReadTriggerEvent) != 0;
}

void BaseRegisters::selectInterrupts(std::uint8_t sourceBits) {
  interruptSources_ = sourceBits;
  write(reg::interrupt_control::kOffset, sourceBits);
}

void BaseRegisters::resetFifo() {
  write(reg::interrupt_control::kOffset, interruptSources_);
  write(reg::interrupt_control::kOffset, interruptSources_ | reg::interrupt_control::kFifoReset);
  write(reg::interrupt_control::kOffset, interruptSources_);
}

}  // namespace pci9111
