// The loops that every stored byte and code passes through. Each has a plain form, and a vector
// form that gives the same result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "history/bytes.h"

namespace pci9111::history {

// Codes are packed in groups of this many.
inline constexpr std::size_t kGroup = 128;
// The sums below fit their types for this many codes.
inline constexpr std::size_t kMostCodes = 1 << 15;

using Codes = std::span<const std::int16_t>;

struct CodeSums {
  std::int16_t min = 0;
  std::int16_t max = 0;
  std::int64_t sum = 0;
  std::int64_t sumOfSquares = 0;
  // How many codes differ from the one before.
  std::int64_t changes = 0;
  bool operator==(const CodeSums&) const = default;
};

struct Occurrences {
  std::size_t first = 0;
  std::int64_t count = 0;
  bool operator==(const Occurrences&) const = default;
};

// The last three codes before a group, the latest first.
struct Past {
  std::int16_t a = 0;
  std::int16_t b = 0;
  std::int16_t c = 0;
};

// `start` is where a group begins.
inline Past pastOf(Codes codes, std::size_t start) {
  return start > 0 ? Past{codes[start - 1], codes[start - 2], codes[start - 3]} : Past{};
}

struct Kernels {
  // Carries on a CRC-32 whose register is `state`.
  std::uint32_t (*crc)(std::uint32_t state, Bytes bytes);
  // `packed` begins with the residuals, and may go on beyond them.
  void (*readResiduals)(Bytes packed, unsigned width, std::span<std::int16_t> group);
  // Turns folded residuals into codes, in place.
  void (*addUp)(std::span<std::int16_t> group, unsigned order, Past past);
  // Of 1 to kMostCodes codes.
  CodeSums (*sum)(Codes codes);
  // `code` is among them.
  Occurrences (*find)(Codes codes, std::int16_t code);
};

extern const Kernels kPlainKernels;

// The fastest that this processor can run.
const Kernels& kernels();

// As zlib's.
inline std::uint32_t crc32(Bytes bytes, const Kernels& with = kernels()) {
  return ~with.crc(~0U, bytes);
}

// CRC-32's polynomial, lowest bit first.
inline constexpr std::uint32_t kCrcPolynomial = 0xEDB88320;

constexpr std::uint32_t crcStep(std::uint32_t state) {
  return (state >> 1) ^ ((state & 1) != 0 ? kCrcPolynomial : 0);
}

}  // namespace pci9111::history
