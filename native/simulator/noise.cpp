#include "simulator/noise.h"

#include <array>
#include <cmath>
#include <cstddef>

namespace pci9111::sim {
namespace {

constexpr std::size_t kEntries = 256;

// The value that a standard normal variable exceeds with this probability.
double exceededWith(double probability) {
  double value = 0;
  double step = 4;
  for (int halving = 0; halving < 24; ++halving, step /= 2) {
    value += std::erfc(value / std::sqrt(2.0)) / 2 > probability ? step : -step;
  }
  return value;
}

// Equally likely values with a variance of one quarter.
std::array<float, kEntries> makeTable() noexcept {
  std::array<float, kEntries> table{};
  float squares = 0;
  for (std::size_t entry = 0; entry < kEntries; ++entry) {
    table[entry] = static_cast<float>(exceededWith((static_cast<double>(entry) + 0.5) / kEntries));
    squares += table[entry] * table[entry];
  }
  for (float& value : table) value /= 2 * std::sqrt(squares / kEntries);
  return table;
}

const std::array<float, kEntries> kTable = makeTable();

}  // namespace

double Noise::next() {
  // Knuth's linear congruential generator, of which only the high bits are good.
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;
  const auto pick = [this](int shift) { return kTable[(state_ >> shift) % kEntries]; };
  return pick(32) + pick(40) + pick(48) + pick(56);
}

}  // namespace pci9111::sim
