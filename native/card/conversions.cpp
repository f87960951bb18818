#include "card/conversions.h"

#include "card/error.h"

namespace pci9111 {
namespace {

constexpr Nanos kSettling{reg::converter::kSettlingNs};
constexpr Nanos kConversionTimeout = std::chrono::milliseconds{100};

}  // namespace

void prepareInputs(BaseRegisters& registers, int gain, int channel, std::uint8_t mode) {
  // The oldest boards must enter auto-scan on channel 0, and get the last channel afterwards.
  const bool channelLast =
      (mode & reg::mode::kAutoScan) != 0 && registers.bus().revision() < reg::kRevisionB1;
  registers.setGain(gain);
  registers.setChannel(channelLast ? 0 : channel);
  registers.setMode(mode);
  registers.bus().sleepFor(kSettling);
  registers.resetFifo();
  if (channelLast) {
    registers.setChannel(channel);
    registers.bus().sleepFor(kSettling);
  }
  registers.confirmPresent();
}

std::uint16_t convertNow(BaseRegisters& registers) {
  RegisterBus& bus = registers.bus();
  registers.softwareTrigger();
  const Instant deadline = bus.now() + kConversionTimeout;
  while (true) {
    bus.sleepFor(kConversionCycle);
    // The time is read before the status, so that a delayed thread does not cause a false timeout.
    const bool late = bus.now() > deadline;
    if (!registers.status().empty) break;
    if (late) {
      throw CardError(ErrorCode::DeviceFailure, "The converter gave no result within 100 ms.");
    }
  }
  const std::uint16_t word = bus.read16(Region::Base, reg::fifo::kOffset);
  registers.confirmPresent();
  return word;
}

}  // namespace pci9111
