// What a test gives the stand-in, and what it gets back.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "card/types.h"

namespace pci9111::standin {

using Clock = std::function<Instant()>;
// By name. A kind that has not happened is absent.
using MisuseCounts = std::map<std::string, std::uint64_t>;

inline constexpr int kAlways = -1;

// Each card wears the test plug: input 0 carries the `counter` signal, the D/A drives input 1,
// the other inputs are grounded, DO drives DI and EDO drives EDI.
struct CardOptions {
  Model model = Model::HR;
  double clockErrorPpm = 0;
};

struct Options {
  std::vector<CardOptions> cards = {CardOptions{}};  // in slot order
  std::uint32_t reservedKibibytes = 4096;            // for each card's ring
  bool driver = true;
  // Whether the first opening's local reset zeroes the DO and D/A latches, which is unconfirmed.
  bool resetClearsOutputs = false;
  // Blocks the caller for the time that a call takes, such as a single reading's 100 µs. Without
  // it, that time passes for the card alone.
  std::function<void(Nanos)> wait;
};

// The output pins.
struct Pins {
  int analogCode = 0;
  int digital = 0;
  int edo = 0;
  int edoMode = 1;

  bool operator==(const Pins&) const = default;
};

}  // namespace pci9111::standin
