// The number types of docs/storage-format.md.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>

namespace pci9111::history {

static_assert(std::endian::native == std::endian::little, "The stored format is little-endian.");

using Bytes = std::span<const std::uint8_t>;

// The bytes are damaged or absent, or hold something that only the TypeScript reader handles.
class Unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Throws Unreadable instead of reading past the end.
class ByteReader {
 public:
  explicit ByteReader(Bytes bytes) : rest_(bytes) {}

  Bytes rest() const { return rest_; }

  Bytes take(std::uint64_t count) {
    if (count > rest_.size()) throw Unreadable("a row is cut short");
    const Bytes taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
  }

  template <typename Number>
  Number fixed() {
    Number number;
    std::memcpy(&number, take(sizeof number).data(), sizeof number);
    return number;
  }

  std::uint8_t byte() { return take(1)[0]; }

  std::uint64_t unsignedNumber() {
    std::uint64_t number = 0;
    for (int shift = 0; shift < 56; shift += 7) {
      const std::uint64_t part = byte();
      number |= (part & 127) << shift;
      if (part < 128) return number;
    }
    throw Unreadable("a number is too long");
  }

  std::int64_t signedNumber() {
    const auto folded = static_cast<std::int64_t>(unsignedNumber());
    return (folded >> 1) ^ -(folded & 1);
  }

  Bytes blob() { return take(unsignedNumber()); }

 private:
  Bytes rest_;
};

}  // namespace pci9111::history
