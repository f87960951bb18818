#pragma once

#include <cstdint>

namespace pci9111::sim {

// Gaussian noise with mean 0 and RMS 1, the same in every run. Each value is the sum of four picks
// from a small table, since a logarithm for each conversion would cost more than the rest of the
// card.
class Noise {
 public:
  double next();

 private:
  std::uint64_t state_ = 9111;
};

}  // namespace pci9111::sim
