// The Summary of server/history/aggregates/summary.ts, for entries that are all plain Good.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "history/bytes.h"

namespace pci9111::history {

using Ticks = std::int64_t;

struct TimedValue {
  Ticks time = 0;
  double value = 0;
};

// A least or greatest value: when it first occurred, and how often.
struct Extreme {
  TimedValue first;
  double count = 1;
};

// Durations are in ticks, and areas in value x ticks.
struct Summary {
  TimedValue first;
  TimedValue last;
  double count = 0;
  Extreme min;
  Extreme max;
  double mean = 0;
  // The sum of squared deviations from the mean.
  double squares = 0;
  double transitions = 0;
  double zeroDuration = 0;
  double steppedArea = 0;
  double slopedArea = 0;

  // Takes in the entries that follow these, with none between.
  void append(const Summary& later);
};

// Of at least one entry, in time order.
Summary summaryOf(std::span<const TimedValue> entries);

// These wrap on overflow, since a time read from damaged bytes may be any number.
inline Ticks after(Ticks time, std::int64_t ticks) {
  return static_cast<Ticks>(static_cast<std::uint64_t>(time) + static_cast<std::uint64_t>(ticks));
}

inline double ticksBetween(Ticks from, Ticks to) {
  return static_cast<double>(
      static_cast<Ticks>(static_cast<std::uint64_t>(to) - static_cast<std::uint64_t>(from)));
}

// Rounds down. Throws Unreadable beyond seven years, where doubles get too coarse to round.
inline std::int64_t wholeTicks(double ticks) {
  if (!(ticks > -0x1p51 && ticks < 0x1p51)) throw Unreadable("a time is out of range");
  const auto truncated = static_cast<std::int64_t>(ticks);
  return truncated - (static_cast<double>(truncated) > ticks ? 1 : 0);
}

// The size of a stored summary whose entries are all Good.
inline constexpr std::size_t kSummaryBytes = 21 + 16 * sizeof(double);

// Nothing if some entry is not plain Good.
std::optional<Summary> decodeSummary(Bytes stored);
void encodeSummary(const Summary& summary, std::span<std::uint8_t, kSummaryBytes> into);

}  // namespace pci9111::history
