#include "simulator/noise.h"

#include <array>
#include <cmath>
#include <cstddef>

namespace pci9111::sim {
namespace {

constexpr std::size_t kEntries = 4096;

// The value that a standard normal variable exceeds with this probability.
double exceededWith(double probability) {
  double value = 0;
  double step = 4;
  for (int halving = 0; halving < 24; ++halving, step /= 2) {
    value += std::erfc(value / std::sqrt(2.0)) / 2 > probability ? step : -step;
  }
  return value;
}

// Equally likely values with a variance of one half.
std::array<float, kEntries> makeTable() noexcept {
  std::array<float, kEntries> table{};
  for (std::size_t entry = 0; entry < kEntries; ++entry) {
    const double probability = (static_cast<double>(entry) + 0.5) / kEntries;
    table[entry] = static_cast<float>(exceededWith(probability) / std::sqrt(2.0));
  }
  return table;
}

// Made at load time, so that the first noisy conversion does not hold up the card's thread.
const std::array<float, kEntries> kTable = makeTable();

}  // namespace

double Noise::next() {
  const auto bits = random_();
  return kTable[bits % kEntries] + kTable[bits / kEntries % kEntries];
}

}  // namespace pci9111::sim
