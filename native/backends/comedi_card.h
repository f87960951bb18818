#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "card/card.h"

namespace pci9111::backends {

struct ComediLocation {
  std::string device;  // such as /dev/comedi0
  std::string folder;  // the card's, in sysfs
  std::uint8_t revision = 0;
};

// The card through the kernel's adl_pci9111 driver.
std::unique_ptr<Card> openComediCard(const ComediLocation& location);

}  // namespace pci9111::backends
