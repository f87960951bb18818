// Sums up samples as codes, and scales only the result.
#pragma once

#include <cstddef>
#include <cstdint>

#include "history/kernels.h"
#include "history/summary.h"

namespace pci9111::history {

// A scale on which value = code * slope + offset, and no two codes have the same value.
struct Line {
  double slope = 0;
  double offset = 0;
  double firstGoodCode = 0;
  double lastGoodCode = 0;

  double at(double code) const { return code * slope + offset; }
};

// Evenly spaced samples: sample i is conversion `first + i * stride` of the pacer.
struct CodeRun {
  Ticks origin = 0;
  double period = 0;
  double first = 0;
  double stride = 0;
  Codes codes;

  Ticks timeAt(std::size_t index) const {
    return after(origin, wholeTicks((first + static_cast<double>(index) * stride) * period + 0.5));
  }
};

// Summarises the samples from `start` up to `end`. The areas and the zero duration need each
// sample's time, which costs more than all the rest, so without `withAreas` they are NaN.
// Throws Unreadable if a code is not Good.
Summary summaryOf(const CodeRun& run, std::size_t start, std::size_t end, const Line& line,
                  bool withAreas);

}  // namespace pci9111::history
