#include "simulator/bridge.h"

namespace pci9111::sim {
namespace {

namespace intcsr = reg::intcsr;

std::uint32_t registerAt(std::uint32_t offset) { return offset & ~3U; }
std::uint32_t shiftOf(std::uint32_t offset) { return (offset & 3U) * 8; }
std::uint32_t maskOf(int bytes) { return 0xFFFF'FFFFU >> (32 - bytes * 8); }
bool allSet(std::uint32_t value, std::uint32_t bits) { return (value & bits) == bits; }

bool defined(std::uint32_t offset, int bytes, MisuseCounts& misuse) {
  if (registerAt(offset) != intcsr::kOffset && registerAt(offset) != reg::cntrl::kOffset) {
    misuse.note(Misuse::kUndefinedRegister);
    return false;
  }
  if (offset % bytes != 0) {
    misuse.note(Misuse::kWrongWidth);
    return false;
  }
  return true;
}

}  // namespace

std::uint32_t Bridge::read(std::uint32_t offset, int bytes, Latches latches,
                           MisuseCounts& misuse) const {
  if (!defined(offset, bytes, misuse)) return 0;
  const bool isStatus = registerAt(offset) == intcsr::kOffset;
  return (isStatus ? interruptStatus(latches) : cntrl_) >> shiftOf(offset) & maskOf(bytes);
}

void Bridge::write(std::uint32_t offset, int bytes, std::uint32_t value, MisuseCounts& misuse) {
  if (!defined(offset, bytes, misuse)) return;
  const auto merged = [&](std::uint32_t old) {
    const std::uint32_t mask = maskOf(bytes) << shiftOf(offset);
    return (old & ~mask) | (value << shiftOf(offset) & mask);
  };
  if (registerAt(offset) == intcsr::kOffset) {
    intcsr_ = merged(intcsr_) & 0xFF & ~(intcsr::kInt1Active | intcsr::kInt2Active);
    return;
  }
  const std::uint32_t changed = merged(cntrl_) ^ cntrl_;
  if ((changed & ~std::uint32_t{reg::cntrl::kEdoModeMask}) != 0) {
    misuse.note(Misuse::kBridgeBitsChanged);
  }
  cntrl_ ^= changed;
}

// The flip-flops are active high, so the wrong polarity makes an idle one look active.
std::uint32_t Bridge::interruptStatus(Latches latches) const {
  std::uint32_t status = intcsr_;
  if (latches.int1 == allSet(intcsr_, intcsr::kInt1ActiveHigh)) status |= intcsr::kInt1Active;
  if (latches.int2 == allSet(intcsr_, intcsr::kInt2ActiveHigh)) status |= intcsr::kInt2Active;
  return status;
}

bool Bridge::interrupting(Latches latches) const {
  const std::uint32_t status = interruptStatus(latches);
  return allSet(status, intcsr::kPciEnable) &&
         (allSet(status, intcsr::kInt1Enable | intcsr::kInt1Active) ||
          allSet(status, intcsr::kInt2Enable | intcsr::kInt2Active) ||
          allSet(status, intcsr::kSoftwareInterrupt));
}

// User pin 3 must be an output, and low.
bool Bridge::drivesEdo() const {
  return (cntrl_ & reg::cntrl::kPin3Mask) == (reg::cntrl::kEdoOutput & reg::cntrl::kPin3Mask);
}

}  // namespace pci9111::sim
