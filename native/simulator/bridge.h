#pragma once

#include <cstdint>

#include "card/registers.h"
#include "simulator/misuse.h"

namespace pci9111::sim {

// The card's two interrupt flip-flops.
struct Latches {
  bool int1 = false;
  bool int2 = false;
};

// The two registers of the PLX 9052 that software has reason to touch: INTCSR and CNTRL.
class Bridge {
 public:
  std::uint32_t read(std::uint32_t offset, int bytes, Latches latches, MisuseCounts& misuse) const;
  void write(std::uint32_t offset, int bytes, std::uint32_t value, MisuseCounts& misuse);

  // INTA#.
  [[nodiscard]] bool interrupting(Latches latches) const;
  [[nodiscard]] bool drivesEdo() const;
  [[nodiscard]] bool edoShowsChannel() const {
    return (cntrl_ & reg::cntrl::kEdoShowsChannel) != 0;
  }

 private:
  [[nodiscard]] std::uint32_t interruptStatus(Latches latches) const;

  // As shipped: both sources and the PCI interrupt enabled, active high.
  std::uint32_t intcsr_ = 0x5B;
  // The other bits are not zero, so that a write which tramples them is noticed.
  std::uint32_t cntrl_ = 0x1078'4024 | reg::cntrl::kEdoInput;
};

}  // namespace pci9111::sim
