#pragma once

#include <cstddef>
#include <cstdint>

namespace pci9111::backends {

// The right to use port instructions on some ports. Linux grants it to one thread, and ends the
// process if another uses it, so the thread that makes a PortRange must be the one to use it.
class PortRange {
 public:
  // Throws AccessDenied if the kernel refuses, or the processor has no such instructions.
  PortRange(std::uint16_t first, std::uint32_t count);
  ~PortRange();
  PortRange(const PortRange&) = delete;
  PortRange& operator=(const PortRange&) = delete;

  // The width is 1, 2 or 4 bytes.
  [[nodiscard]] std::uint32_t read(std::uint32_t offset, std::size_t width) const;
  void write(std::uint32_t offset, std::size_t width, std::uint32_t value) const;

 private:
  std::uint16_t first_;
  std::uint32_t count_;
};

}  // namespace pci9111::backends
