#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "qemu_proxy.h"
#include "simulator/simulator.h"

namespace virtual_card {

// Gives the simulator a PCI configuration space, and decodes its two ranges of ports.
class Slot final : public PciDevice {
 public:
  Slot(pci9111::sim::Simulator& simulator, std::uint8_t revision);

  std::uint32_t readConfig(std::uint32_t offset, unsigned size) override;
  void writeConfig(std::uint32_t offset, unsigned size, std::uint32_t value) override;
  std::uint32_t readPort(std::uint32_t port, unsigned size) override;
  void writePort(std::uint32_t port, unsigned size, std::uint32_t value) override;

 private:
  using Space = std::array<std::uint8_t, 256>;

  [[nodiscard]] std::optional<std::pair<pci9111::Region, std::uint32_t>> decode(
      std::uint32_t port) const;

  pci9111::sim::Simulator& simulator_;
  Space config_{};
  Space writable_{};  // a mask of the bits that take writes
};

}  // namespace virtual_card
