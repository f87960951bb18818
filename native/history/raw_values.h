// The two loops that each sample of a raw read passes through: from codes to columns, and from
// columns to OPC UA's DataValues.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "history/code_run.h"

namespace pci9111::history {

// Writes each sample's time, as `shift` plus its ticks since the run's origin, and its value on
// the line. Returns whether all codes are Good. Each column has a place for each code.
bool fillColumns(const CodeRun& run, double shift, const Line& line, std::span<double> offsets,
                 std::span<double> values);

// The columns have one length. An entry's time is `origin`, a DateTime, plus its offset in ticks.
struct Entries {
  std::uint64_t origin = 0;
  std::span<const double> offsets;
  std::span<const double> values;
  std::span<const std::uint32_t> qualities;
};

inline constexpr std::size_t kGoodDoubleBytes = 18;

// Encodes the entries as Doubles with a source time (Part 6, 5.2.2.17). Stops at one that is not
// Good, or when `target` is full, and returns how many it wrote.
std::size_t encodeGoodDoubles(const Entries& entries, std::span<std::uint8_t> target);

}  // namespace pci9111::history
