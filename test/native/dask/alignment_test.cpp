#include "dask/alignment.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <random>
#include <vector>

namespace pci9111::dask {
namespace {

// The code of an input at a time in seconds.
using Plant = std::function<double(std::size_t input, double time)>;

double mains(double time, double turns = 0) {
  return std::sin(2 * std::numbers::pi * (50 * time + turns));
}

double levels(std::size_t input, double /*time*/) { return 700.0 * static_cast<double>(input); }
double oneLiveInput(std::size_t input, double /*time*/) { return input == 1 ? 8000 : 0; }
double nothingWired(std::size_t /*input*/, double /*time*/) { return 0; }
double phases(std::size_t input, double time) {
  return 16'000 * mains(time, static_cast<double>(input) / 3);
}
double mixed(std::size_t input, double time) {
  if (input == 0) return mains(time) > 0 ? 20'000 : -20'000;
  return input == 2 ? 9000 * mains(time) : levels(input, time);
}

class DaskAlignment : public ::testing::Test {
 protected:
  // A step of 512 words at 100 kS/s with two codes of noise, less `lost` conversions within it.
  std::vector<Word> scan(const Plant& plant, std::size_t inputs, std::size_t lost = 0) {
    const std::size_t start = random_() % 2000;
    const std::size_t lossAt = inputs + random_() % 512;
    std::vector<Word> words;
    for (std::size_t word = 0; word < 511 + 2 * inputs; ++word) {
      const std::size_t conversion = start + word + (word < lossAt ? 0 : lost);
      const double code = plant(conversion % inputs, static_cast<double>(conversion) * 10e-6);
      words.push_back(static_cast<Word>(std::lround(code + noise_(random_))));
    }
    return words;
  }

  std::mt19937 random_{9111};
  std::normal_distribution<double> noise_{0, 2};
};

TEST_F(DaskAlignment, NoShiftPassesWhateverTheSignals) {
  for (const auto plant : {levels, oneLiveInput, nothingWired, phases, mixed}) {
    for (const std::size_t inputs : {2, 3, 4, 16}) {
      for (std::size_t trial = 0; trial < 60; ++trial) {
        const std::size_t lost = 1 + trial % 30;
        if (lost % inputs == 0) continue;
        ASSERT_FALSE(showsNoShift(scan(plant, inputs, lost), inputs)) << inputs << ", " << lost;
      }
    }
  }
}

TEST_F(DaskAlignment, SignalsThatDifferShowThatTheyKeptTheirPlaces) {
  for (int trial = 0; trial < 10; ++trial) {
    EXPECT_TRUE(showsNoShift(scan(levels, 2), 2));
    EXPECT_TRUE(showsNoShift(scan(levels, 16), 16));
    EXPECT_TRUE(showsNoShift(scan(oneLiveInput, 16), 16));
    EXPECT_TRUE(showsNoShift(scan(phases, 3), 3));
    EXPECT_TRUE(showsNoShift(scan(mixed, 16), 16));
  }
}

TEST_F(DaskAlignment, NoiseAloneShowsNothing) {
  for (const std::size_t inputs : {2, 16}) {
    EXPECT_FALSE(showsNoShift(scan(nothingWired, inputs), inputs));
  }
}

}  // namespace
}  // namespace pci9111::dask
