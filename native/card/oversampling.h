// A kernel driver delivers conversions only 512 at a time, which at 10 a second is once a minute.
// So a slow run is made by running faster, and keeping every n-th conversion.
#pragma once

#include <cstdint>

#include "card/timebase.h"

namespace pci9111 {

struct Oversampling {
  Nanos pacerPeriod;
  // One more than a multiple of the scan's length. The conversions kept are then evenly spaced and
  // still cycle through the inputs, exactly as those of the slow run would.
  std::int64_t keepEvery = 1;

  [[nodiscard]] Nanos period() const { return pacerPeriod * keepEvery; }
};

// The pacer divides by two counters in turn, each by 2 or more, so never by a prime.
bool pacerCanDivideBy(std::int64_t ticks);

// Keeps the period exact wherever samples can then arrive within a second. Slower runs come as near
// to it as the pacer allows, and their samples arrive within 200 ms. A scan is never made too
// fast for its inputs to settle.
Oversampling planOversampling(Nanos period, int inputsPerScan,
                              bool (*canDivideBy)(std::int64_t ticks) = pacerCanDivideBy);

// A kernel driver converts as soon as it has set the gain. Returns how many conversions, in whole
// scans, to drop while the gain settles.
std::int64_t unsettledConversions(Nanos period, int inputsPerScan);

}  // namespace pci9111
