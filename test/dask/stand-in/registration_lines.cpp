#include "dask/stand-in/registration.h"

namespace pci9111::standin {

// It only tells the library how to scale volts.
Result Registration::configureAnalog(U16 polarity) {
  return polarity > 1 ? badArgument(kConfigurationFailed) : kSuccess;
}

Result Registration::writeAnalog(U16 channel, I16 code) {
  if (channel != 0) return badArgument(kNoSuchChannel);
  if (code < 0 || code > reg::analog_out::kCodeMask) tally_.note("valueTooWide");
  driver_.slot().write(reg::analog_out::kOffset, static_cast<U16>(code));
  return kSuccess;
}

Result Registration::readInputPort(U16 port, U32& value) {
  if (port > kPortExtended) return badArgument(kNoSuchChannel);
  Slot& slot = driver_.slot();
  value = port == kPortExtended ? slot.read(reg::extended::kOffset) & 0xFF
                                : slot.read(reg::digital::kOffset);
  return kSuccess;
}

Result Registration::writeOutputPort(U16 port, U32 value) {
  if (port > kPortExtended) return badArgument(kNoSuchChannel);
  if (value > (port == kPortExtended ? 0xFU : 0xFFFFU)) tally_.note("valueTooWide");
  driver_.writePort(port, value);
  return kSuccess;
}

Result Registration::readOutputPort(U16 port, U32& value) {
  if (port > kPortExtended) return badArgument(kNoSuchChannel);
  value = driver_.portCopy(port);
  return kSuccess;
}

Result Registration::configureEdo(U16 mode) {
  if (mode < 1 || mode > 3) return badArgument(kConfigurationFailed);
  driver_.slot().setEdoMode(mode);
  return kSuccess;
}

Result Registration::setUpCounter(U16 counter, U16 mode, U32 count, U16 bcd) {
  if (counter != 0) return badArgument(kNoSuchCounter);
  if (mode > 5) return badArgument(kBadCounterMode);
  if (bcd > 1) return badArgument(kBadBcdChoice);
  if (count > 0xFFFF) return badArgument(kBadCounterCount);
  driver_.slot().programCounter(0, mode, static_cast<int>(count), bcd == 1);
  return kSuccess;
}

Result Registration::readCounter(U16 counter, U32& count) {
  if (counter != 0) return badArgument(kNoSuchCounter);
  Slot& slot = driver_.slot();
  slot.write(reg::timer::kControlOffset, reg::timer::kLatch);
  count = slot.read(reg::timer::kCounter0Offset) & 0xFF;
  count |= (slot.read(reg::timer::kCounter0Offset) & 0xFF) << 8;
  return kSuccess;
}

Result Registration::updateCounter(U16 counter, U32 count) {
  if (counter != 0) return badArgument(kNoSuchCounter);
  if (count > 0xFFFF) return badArgument(kBadCounterCount);
  driver_.slot().loadCounter(0, static_cast<int>(count));
  return kSuccess;
}

// A control word alone halts the counter, with its output low in mode 0 and high in mode 1.
Result Registration::clearCounter(U16 counter, U16 outputLevel) {
  if (counter != 0) return badArgument(kNoSuchCounter);
  if (outputLevel > 1) return badArgument(kBadCounterLevel);
  driver_.slot().programCounter(0, outputLevel, std::nullopt);
  return kSuccess;
}

}  // namespace pci9111::standin
