#include "dask/alignment.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <limits>

namespace pci9111::dask {
namespace {

// Every shifted scan must fit worse than the unshifted one by more than this factor.
constexpr int kClearFactor = 2;

// How much the second of two scans differs from the first, if `shift` conversions were lost between
// them. The largest difference is left out, since any one signal may jump. The sum stops early once
// it exceeds `enough`.
int misfit(std::span<const Word> twoScans, std::size_t shift, int enough) {
  const std::size_t inputs = twoScans.size() / 2;
  int sum = 0;
  int largest = 0;
  for (std::size_t place = 0; place < inputs && sum - largest <= enough; ++place) {
    const std::size_t shifted = place + shift;
    const auto before = twoScans[shifted < inputs ? shifted : shifted - inputs];
    const auto after = twoScans[inputs + place];
    const int difference =
        std::abs(static_cast<std::int16_t>(after) - static_cast<std::int16_t>(before));
    sum += difference;
    largest = std::max(largest, difference);
  }
  return sum - largest;
}

}  // namespace

bool showsNoShift(std::span<const Word> words, std::size_t inputsPerScan) {
  for (std::size_t first = 0; first + 2 * inputsPerScan <= words.size(); ++first) {
    const auto twoScans = words.subspan(first, 2 * inputsPerScan);
    const int bar = kClearFactor * misfit(twoScans, 0, std::numeric_limits<int>::max());
    for (std::size_t shift = 1; shift < inputsPerScan; ++shift) {
      if (misfit(twoScans, shift, bar) <= bar) return false;
    }
  }
  return true;
}

}  // namespace pci9111::dask
