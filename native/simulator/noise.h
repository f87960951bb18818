#pragma once

#include <random>

namespace pci9111::sim {

// Gaussian noise with mean 0 and RMS 1, the same in every run. Each value is the sum of two picks
// from a table, since a logarithm for each conversion would cost more than the rest of the card.
class Noise {
 public:
  double next();

 private:
  std::mt19937 random_{9111};  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs are meant to repeat.
};

}  // namespace pci9111::sim
