#pragma once

#include <cstdint>

namespace virtual_card {

// A PCI function, as the host bridge sees it. Sizes are 1, 2 or 4 bytes.
class PciDevice {
 public:
  virtual ~PciDevice() = default;
  virtual std::uint32_t readConfig(std::uint32_t offset, unsigned size) = 0;
  virtual void writeConfig(std::uint32_t offset, unsigned size, std::uint32_t value) = 0;
  virtual std::uint32_t readPort(std::uint32_t port, unsigned size) = 0;
  virtual void writePort(std::uint32_t port, unsigned size, std::uint32_t value) = 0;
};

// Answers one message from QEMU's x-pci-proxy-dev. Returns false once QEMU has gone.
bool serveProxyMessage(int socket, PciDevice& device);

}  // namespace virtual_card
