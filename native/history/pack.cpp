#include "history/pack.h"

#include <algorithm>
#include <array>
#include <bit>

namespace pci9111::history {
namespace {

constexpr std::size_t kOrders = 4;
constexpr unsigned kWidest = 16;
constexpr std::size_t kPatchBits = 24;

using Residuals = std::span<const std::uint16_t>;
using Differences = std::array<std::array<std::uint16_t, kGroup>, kOrders>;

// Makes a small difference a small number, whatever its sign.
std::uint16_t fold(int difference) {
  const int wrapped = static_cast<std::int16_t>(difference);
  return static_cast<std::uint16_t>((wrapped * 2) ^ (wrapped >> 15));
}

// From the exponent of a float. The compiler can do that for several residuals at once.
unsigned widthOf(std::uint16_t residual) {
  return (std::bit_cast<std::uint32_t>(static_cast<float>(residual) + 0.5F) >> 23) - 126;
}

// Fills `differences`, and returns the order whose residuals have the fewest bits.
std::size_t takeDifferences(Codes group, Past past, Differences& differences) {
  std::array<std::int16_t, 3 + kGroup> codes{past.c, past.b, past.a};
  std::ranges::copy(group, &codes[3]);
  // Loops of a fixed length become vector instructions, so a short group is padded.
  for (std::size_t at = 0; at < kGroup; ++at) {
    const int c = codes[at];
    const int b = codes[at + 1];
    const int a = codes[at + 2];
    const int code = codes[at + 3];
    differences[0][at] = fold(code);
    differences[1][at] = fold(code - a);
    differences[2][at] = fold(code - 2 * a + b);
    differences[3][at] = fold(code - 3 * a + 3 * b - c);
  }
  std::array<unsigned, kOrders> bits{};
  for (std::size_t order = 0; order < kOrders; ++order) {
    auto& residuals = differences[order];
    std::fill(residuals.begin() + group.size(), residuals.end(), 0);
    unsigned total = 0;
    for (const std::uint16_t residual : residuals) total += widthOf(residual);
    bits[order] = total;
  }
  return std::ranges::min_element(bits) - bits.begin();
}

unsigned cheapestWidth(Residuals residuals) {
  std::array<std::size_t, kWidest + 1> counts{};
  for (const std::uint16_t residual : residuals) ++counts[widthOf(residual)];
  unsigned best = kWidest;
  std::size_t leastBits = kWidest * residuals.size();
  std::size_t patches = 0;
  for (unsigned width = kWidest; width-- > 0;) {
    patches += counts[width + 1];
    const std::size_t bits = width * residuals.size() + kPatchBits * patches;
    if (bits < leastBits) {
      best = width;
      leastBits = bits;
    }
  }
  return best;
}

// Returns where the next group starts.
std::size_t writeGroup(Residuals residuals, std::size_t order, std::span<std::uint8_t> into,
                       std::size_t start) {
  const unsigned width = cheapestWidth(residuals);
  const std::uint32_t mask = (1U << width) - 1;
  std::size_t next = start + 2;
  const auto put = [&](std::size_t byte) { into[next++] = static_cast<std::uint8_t>(byte); };
  std::uint32_t pending = 0;
  unsigned pendingBits = 0;
  for (const std::uint16_t residual : residuals) {
    pending |= (residual & mask) << pendingBits;
    for (pendingBits += width; pendingBits >= 8; pendingBits -= 8, pending >>= 8) put(pending);
  }
  if (pendingBits > 0) put(pending);

  std::uint8_t patches = 0;
  for (std::size_t at = 0; at < residuals.size(); ++at) {
    if (residuals[at] <= mask) continue;
    ++patches;
    put(at);
    put(residuals[at]);
    put(residuals[at] >> 8);
  }
  into[start] = static_cast<std::uint8_t>(order << 5 | width);
  into[start + 1] = patches;
  return next;
}

}  // namespace

std::size_t packCodes(Codes codes, std::span<std::uint8_t> into) {
  Differences differences;
  std::size_t length = 0;
  for (std::size_t start = 0; start < codes.size(); start += kGroup) {
    const Codes group = codes.subspan(start, std::min(kGroup, codes.size() - start));
    const std::size_t order = takeDifferences(group, pastOf(codes, start), differences);
    length = writeGroup(Residuals(differences[order]).first(group.size()), order, into, length);
  }
  return length;
}

}  // namespace pci9111::history
