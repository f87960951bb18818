// Eight codes at a time. Most PCs with a PCI slot are older than AVX2, so the vectors are of 128
// bits, and each instruction set beyond SSE2 is used only if the processor says that it has it.
#include "history/kernels.h"

#if defined(__x86_64__)

#include <tmmintrin.h>
#include <wmmintrin.h>

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace pci9111::history {
namespace vector {
namespace {

constexpr std::size_t kLanes = 8;
constexpr std::size_t kBytes = 16;

__m128i load(const void* from) { return _mm_loadu_si128(static_cast<const __m128i*>(from)); }

void store(void* to, __m128i lanes) { _mm_storeu_si128(static_cast<__m128i*>(to), lanes); }

template <typename Lane>
auto lanesOf(__m128i vector) {
  return std::bit_cast<std::array<Lane, kBytes / sizeof(Lane)>>(vector);
}

template <typename Lane>
std::int64_t totalOf(__m128i vector) {
  const auto lanes = lanesOf<Lane>(vector);
  return std::accumulate(lanes.begin(), lanes.end(), std::int64_t{0});
}

// x to this power, modulo the polynomial, aligned for a carry-less multiplication.
constexpr std::int64_t crcFactor(int power) {
  std::uint32_t remainder = 1U << 31;
  for (int step = 0; step < power; ++step) remainder = crcStep(remainder);
  return std::int64_t{remainder} << 1;
}

// Folds 16 bytes forward by kBits: the result has the same effect on the CRC at that later
// position.
template <int kBits>
[[gnu::target("pclmul")]] __m128i carryForward(__m128i bytes) {
  constexpr std::int64_t kHigh = crcFactor(kBits - 32);
  constexpr std::int64_t kLow = crcFactor(kBits + 32);
  const __m128i factors = _mm_set_epi64x(kHigh, kLow);
  return _mm_clmulepi64_si128(bytes, factors, 0x00) ^ _mm_clmulepi64_si128(bytes, factors, 0x11);
}

[[gnu::target("pclmul")]] std::uint32_t crc(std::uint32_t state, Bytes bytes) {
  if (bytes.size() < 2 * kBytes) return kPlainKernels.crc(state, bytes);
  // Two streams, since each multiplication has to wait for the one before.
  __m128i even = load(bytes.data()) ^ _mm_cvtsi32_si128(static_cast<int>(state));
  __m128i odd = load(&bytes[kBytes]);
  std::size_t at = 2 * kBytes;
  for (; at + 2 * kBytes <= bytes.size(); at += 2 * kBytes) {
    even = carryForward<256>(even) ^ load(&bytes[at]);
    odd = carryForward<256>(odd) ^ load(&bytes[at + kBytes]);
  }
  const auto folded = lanesOf<std::uint8_t>(carryForward<128>(even) ^ odd);
  return kPlainKernels.crc(kPlainKernels.crc(0, folded), bytes.subspan(at));
}

// Eight residuals fill `width` bytes. Each begins in one byte, and goes on in the next two.
struct Spread {
  std::array<std::uint8_t, kBytes> firstByte;
  std::array<std::uint8_t, kBytes> nextBytes;
  // SSE cannot shift each lane by its own count, so this multiplies instead.
  std::array<std::uint16_t, kLanes> shift;
};

constexpr auto kSpreads = [] {
  constexpr std::uint8_t kZero = 0x80;
  std::array<Spread, 17> spreads{};
  for (std::size_t width = 0; width < spreads.size(); ++width) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const auto byte = static_cast<std::uint8_t>(lane * width / 8);
      spreads[width].firstByte[2 * lane] = kZero;
      spreads[width].firstByte[2 * lane + 1] = byte;
      spreads[width].nextBytes[2 * lane] = byte + 1;
      spreads[width].nextBytes[2 * lane + 1] = byte + 2;
      spreads[width].shift[lane] = 256 >> (lane * width % 8);
    }
  }
  return spreads;
}();

[[gnu::target("ssse3")]] void readResiduals(Bytes packed, unsigned width,
                                            std::span<std::int16_t> group) {
  // The last load takes 16 bytes, whatever the width.
  if (group.size() != kGroup || packed.size() < (kGroup / kLanes - 1) * width + kBytes) {
    return kPlainKernels.readResiduals(packed, width, group);
  }
  const Spread& spread = kSpreads[width];
  const __m128i firstByte = load(&spread.firstByte);
  const __m128i nextBytes = load(&spread.nextBytes);
  const __m128i shift = load(&spread.shift);
  const __m128i mask = _mm_set1_epi16(static_cast<std::int16_t>((1U << width) - 1));
  for (std::size_t at = 0, byte = 0; at < kGroup; at += kLanes, byte += width) {
    const __m128i bytes = load(&packed[byte]);
    const __m128i low = _mm_mulhi_epu16(_mm_shuffle_epi8(bytes, firstByte), shift);
    const __m128i high = _mm_mullo_epi16(_mm_shuffle_epi8(bytes, nextBytes), shift);
    store(&group[at], (low | high) & mask);
  }
}

// The running sum of the lanes, on top of `carry`, which moves on by their total.
[[gnu::target("ssse3")]] __m128i runningSum(__m128i lanes, __m128i& carry) {
  const __m128i fourthToUpperHalf = _mm_set_epi64x(0x0706'0706'0706'0706, -1);
  const __m128i lastToAll = _mm_set1_epi16(0x0F0E);
  lanes = _mm_add_epi16(lanes, _mm_slli_epi64(lanes, 16));
  lanes = _mm_add_epi16(lanes, _mm_slli_epi64(lanes, 32));
  lanes = _mm_add_epi16(lanes, _mm_shuffle_epi8(lanes, fourthToUpperHalf));
  const __m128i sums = _mm_add_epi16(lanes, carry);
  carry = _mm_add_epi16(carry, _mm_shuffle_epi8(lanes, lastToAll));
  return sums;
}

// A residual of order n is the nth difference of the codes, so n running sums undo it.
template <unsigned kOrder>
[[gnu::target("ssse3")]] void addUpOrder(std::span<std::int16_t> group, Past past) {
  __m128i level = _mm_set1_epi16(past.a);
  __m128i slope = _mm_set1_epi16(static_cast<std::int16_t>(past.a - past.b));
  __m128i bend = _mm_set1_epi16(static_cast<std::int16_t>(past.a - 2 * past.b + past.c));
  for (std::size_t at = 0; at < kGroup; at += kLanes) {
    const __m128i folded = load(&group[at]);
    __m128i lanes = _mm_srli_epi16(folded, 1) ^ _mm_srai_epi16(_mm_slli_epi16(folded, 15), 15);
    if (kOrder >= 3) lanes = runningSum(lanes, bend);
    if (kOrder >= 2) lanes = runningSum(lanes, slope);
    if (kOrder >= 1) lanes = runningSum(lanes, level);
    store(&group[at], lanes);
  }
}

void addUp(std::span<std::int16_t> group, unsigned order, Past past) {
  if (group.size() != kGroup) return kPlainKernels.addUp(group, order, past);
  constexpr std::array kByOrder{addUpOrder<0>, addUpOrder<1>, addUpOrder<2>, addUpOrder<3>};
  kByOrder[order](group, past);
}

CodeSums sum(Codes codes) {
  // Each code is compared with the next, so the last is always left to the plain form.
  const std::size_t whole = (codes.size() - 1) / kLanes * kLanes;
  CodeSums sums = kPlainKernels.sum(codes.subspan(whole));
  const __m128i zero = _mm_setzero_si128();
  __m128i min = _mm_set1_epi16(sums.min);
  __m128i max = _mm_set1_epi16(sums.max);
  __m128i total = zero;
  __m128i squares = zero;
  __m128i repeats = zero;
  for (std::size_t at = 0; at < whole; at += kLanes) {
    const __m128i lanes = load(&codes[at]);
    min = _mm_min_epi16(min, lanes);
    max = _mm_max_epi16(max, lanes);
    total = _mm_add_epi32(total, _mm_madd_epi16(lanes, _mm_set1_epi16(1)));
    // Two squares can come to 2^31, so they are widened as unsigned numbers.
    const __m128i pairs = _mm_madd_epi16(lanes, lanes);
    squares += _mm_unpacklo_epi32(pairs, zero) + _mm_unpackhi_epi32(pairs, zero);
    repeats = _mm_sub_epi16(repeats, _mm_cmpeq_epi16(lanes, load(&codes[at + 1])));
  }
  sums.min = std::ranges::min(lanesOf<std::int16_t>(min));
  sums.max = std::ranges::max(lanesOf<std::int16_t>(max));
  sums.sum += totalOf<std::int32_t>(total);
  sums.sumOfSquares += totalOf<std::int64_t>(squares);
  sums.changes += static_cast<std::int64_t>(whole) - totalOf<std::int16_t>(repeats);
  return sums;
}

Occurrences find(Codes codes, std::int16_t code) {
  const std::size_t whole = codes.size() / kLanes * kLanes;
  const __m128i wanted = _mm_set1_epi16(code);
  const auto matchesAt = [&](std::size_t at) { return _mm_cmpeq_epi16(load(&codes[at]), wanted); };
  std::size_t at = 0;
  while (at < whole && _mm_movemask_epi8(matchesAt(at)) == 0) at += kLanes;
  std::size_t first = at;
  while (codes[first] != code) ++first;

  __m128i counts = _mm_setzero_si128();
#pragma GCC unroll 4
  for (; at < whole; at += kLanes) counts = _mm_sub_epi16(counts, matchesAt(at));
  return {first, totalOf<std::int16_t>(counts) + std::ranges::count(codes.subspan(whole), code)};
}

Kernels choose() {
  Kernels chosen = kPlainKernels;
  chosen.sum = sum;
  chosen.find = find;
  if (__builtin_cpu_supports("ssse3")) {
    chosen.readResiduals = readResiduals;
    chosen.addUp = addUp;
  }
  if (__builtin_cpu_supports("pclmul")) chosen.crc = crc;
  return chosen;
}

}  // namespace
}  // namespace vector

const Kernels& kernels() {
  static const Kernels chosen = vector::choose();
  return chosen;
}

}  // namespace pci9111::history

#else

const pci9111::history::Kernels& pci9111::history::kernels() { return kPlainKernels; }

#endif
