#include "history/raw_values.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace pci9111::history {
namespace {

// The DataValue has a value and a source time, and its Variant is a Double.
constexpr std::uint8_t kGoodDoubleHead[] = {0x01 | 0x04, 11};
// No page is this long, and a conversion beyond the range of an integer would be undefined.
constexpr double kFarthestOffset = 0x1p62;

// std::floor is slow without SSE4.1, which an old PC lacks.
double roundedDown(double number) {
  if (!(number >= 0 && number < kFarthestOffset)) return std::floor(number);
  return static_cast<double>(static_cast<std::int64_t>(number));
}

}  // namespace

bool fillColumns(const CodeRun& run, double shift, const Line& line, std::span<double> offsets,
                 std::span<double> values) {
  // Copies, which the compiler need not read again after each store.
  const auto [origin, period, first, stride, codes] = run;
  const Line scale = line;
  double conversion = first;
  std::int16_t least = INT16_MAX;
  std::int16_t greatest = INT16_MIN;
  for (std::size_t index = 0; index < codes.size(); ++index) {
    offsets[index] = shift + roundedDown(conversion * period + 0.5);
    values[index] = scale.at(codes[index]);
    least = std::min(least, codes[index]);
    greatest = std::max(greatest, codes[index]);
    conversion += stride;
  }
  return least >= scale.firstGoodCode && greatest <= scale.lastGoodCode;
}

std::size_t encodeGoodDoubles(const Entries& entries, std::span<std::uint8_t> target) {
  const auto [origin, offsets, values, qualities] = entries;
  const std::size_t count = std::min(offsets.size(), target.size() / kGoodDoubleBytes);
  std::uint8_t* at = target.data();
  for (std::size_t index = 0; index < count; ++index, at += kGoodDoubleBytes) {
    const double offset = offsets[index];
    if (qualities[index] != 0 || !(std::abs(offset) < kFarthestOffset)) return index;
    const auto time = origin + static_cast<std::uint64_t>(static_cast<std::int64_t>(offset));
    std::memcpy(at, kGoodDoubleHead, 2);
    std::memcpy(at + 2, &values[index], 8);
    std::memcpy(at + 10, &time, 8);
  }
  return count;
}

}  // namespace pci9111::history
