#include <algorithm>
#include <array>

#include "history/kernels.h"

namespace pci9111::history {
namespace plain {
namespace {

// Table n gives the effect of a byte that n more bytes follow.
constexpr auto kCrcTables = [] {
  std::array<std::array<std::uint32_t, 256>, 8> tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t state = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) state = crcStep(state);
      table[byte] = state;
    }
  }
  return tables;
}();

std::uint32_t crc(std::uint32_t state, Bytes bytes) {
  ByteReader reader(bytes);
  while (reader.rest().size() >= 8) {
    const std::uint64_t word = reader.fixed<std::uint64_t>() ^ state;
    state = 0;
#pragma GCC unroll 8
    for (unsigned byte = 0; byte < 8; ++byte)
      state ^= kCrcTables[7 - byte][(word >> 8 * byte) & 255];
  }
  for (const std::uint8_t byte : reader.rest()) {
    state = (state >> 8) ^ kCrcTables[0][(state ^ byte) & 255];
  }
  return state;
}

void readResiduals(Bytes packed, unsigned width, std::span<std::int16_t> group) {
  const std::uint32_t mask = (1U << width) - 1;
  std::uint32_t pending = 0;
  unsigned pendingBits = 0;
  std::size_t next = 0;
  for (auto& residual : group) {
    for (; pendingBits < width; pendingBits += 8) {
      pending |= std::uint32_t{packed[next++]} << pendingBits;
    }
    residual = static_cast<std::int16_t>(pending & mask);
    pending >>= width;
    pendingBits -= width;
  }
}

void addUp(std::span<std::int16_t> group, unsigned order, Past past) {
  // A row of Pascal's triangle, with alternating signs.
  constexpr int kWeights[4][3] = {{0, 0, 0}, {1, 0, 0}, {2, -1, 0}, {3, -3, 1}};
  const auto& weights = kWeights[order];
  for (auto& code : group) {
    const int folded = static_cast<std::uint16_t>(code);
    const int predicted = weights[0] * past.a + weights[1] * past.b + weights[2] * past.c;
    code = static_cast<std::int16_t>(predicted + ((folded >> 1) ^ -(folded & 1)));
    past = {code, past.a, past.b};
  }
}

CodeSums sum(Codes codes) {
  CodeSums sums{.min = codes[0], .max = codes[0]};
  std::int16_t previous = codes[0];
  for (const std::int16_t code : codes) {
    sums.min = std::min(sums.min, code);
    sums.max = std::max(sums.max, code);
    sums.sum += code;
    sums.sumOfSquares += std::int64_t{code} * code;
    sums.changes += code != previous ? 1 : 0;
    previous = code;
  }
  return sums;
}

Occurrences find(Codes codes, std::int16_t code) {
  const auto first = std::find(codes.begin(), codes.end(), code);
  return {static_cast<std::size_t>(first - codes.begin()), std::count(first, codes.end(), code)};
}

}  // namespace
}  // namespace plain

const Kernels kPlainKernels{plain::crc, plain::readResiduals, plain::addUp, plain::sum,
                            plain::find};

}  // namespace pci9111::history
