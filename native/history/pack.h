// Lossless packing of converter codes. Each group of codes is stored as its differences of the
// order (0 to 3) that suits it, at one bit width. The few that need more bits, such as the edge of
// a square wave, are patched in afterwards. All arithmetic wraps at 16 bits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "history/kernels.h"

namespace pci9111::history {

// No group takes more than two bytes of its own, and two for each code.
constexpr std::size_t mostPackedBytes(std::size_t codes) {
  return 2 * codes + 2 * ((codes + kGroup - 1) / kGroup);
}

// `into` has room for mostPackedBytes(). Returns how many bytes were written.
std::size_t packCodes(Codes codes, std::span<std::uint8_t> into);

}  // namespace pci9111::history
