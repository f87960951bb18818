// How the library turns a rate, in conversions a second, into the pacer's divisors.
#pragma once

#include <algorithm>
#include <cmath>

#include "card/types.h"
#include "dask/stand-in/interface.h"

namespace pci9111::standin {

inline constexpr double kPacerClockHz = 2e6;

// The first divisor is a power of two from 2, so their product is always even.
inline Divisors divisorsFor(F64 rate) {
  constexpr double kLargest = 32768.0 * 65535;
  const double total = rate > 0 ? std::min(kPacerClockHz / rate, kLargest) : kLargest;
  Divisors divisors{.first = 2, .second = static_cast<int>(std::llround(total) / 2)};
  while (divisors.second > 65535) {
    divisors.second /= 2;
    divisors.first *= 2;
  }
  return divisors;
}

inline F64 rateOf(Divisors divisors) { return kPacerClockHz / divisors.first / divisors.second; }

// Below about 61 conversions a second, the driver takes an interrupt for each.
inline bool isSlow(Divisors divisors) { return divisors.first * divisors.second > 32768; }

}  // namespace pci9111::standin
