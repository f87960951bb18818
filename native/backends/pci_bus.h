#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "card/register_bus.h"

namespace pci9111::backends {

// The first port of each of the card's two ranges.
struct Ports {
  std::uint16_t bridge = 0;
  std::uint16_t base = 0;
};

struct PciLocation {
  std::string folder;  // the card's, in sysfs
  std::uint8_t revision = 0;
  std::optional<Ports> ports;  // for port instructions; otherwise sysfs files are used
  bool canReadBridge = true;
};

// Whether the kernel would let this process use port instructions. Touches no port.
bool mayUsePorts(Ports ports);

// Takes the card for the calling thread. Refuses one that another bus holds.
std::unique_ptr<RegisterBus> openPciBus(const PciLocation& location);

}  // namespace pci9111::backends
