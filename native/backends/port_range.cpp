#include "backends/port_range.h"

#include "card/error.h"

#if defined(__x86_64__) || defined(__i386__)
#include <sys/io.h>

namespace pci9111::backends {

PortRange::PortRange(std::uint16_t first, std::uint32_t count) : first_(first), count_(count) {
  if (ioperm(first_, count_, 1) == 0) return;
  throw CardError(ErrorCode::AccessDenied,
                  "Port instructions need the capability CAP_SYS_RAWIO. Grant it as "
                  "config/pci9111-ports.conf does, or set `access: auto`.");
}

PortRange::~PortRange() { ioperm(first_, count_, 0); }

std::uint32_t PortRange::read(std::uint32_t offset, std::size_t width) const {
  const auto port = static_cast<std::uint16_t>(first_ + offset);
  if (width == 1) return inb(port);
  return width == 2 ? inw(port) : inl(port);
}

void PortRange::write(std::uint32_t offset, std::size_t width, std::uint32_t value) const {
  const auto port = static_cast<std::uint16_t>(first_ + offset);
  if (width == 1) {
    outb(static_cast<std::uint8_t>(value), port);
  } else if (width == 2) {
    outw(static_cast<std::uint16_t>(value), port);
  } else {
    outl(value, port);
  }
}

}  // namespace pci9111::backends

#else

namespace pci9111::backends {

PortRange::PortRange(std::uint16_t first, std::uint32_t count) : first_(first), count_(count) {
  throw CardError(ErrorCode::AccessDenied,
                  "Only x86 processors have port instructions. Set `access: auto`.");
}

PortRange::~PortRange() = default;
std::uint32_t PortRange::read(std::uint32_t, std::size_t) const { return ~0U; }
void PortRange::write(std::uint32_t, std::size_t, std::uint32_t) const {}

}  // namespace pci9111::backends

#endif
