// Values for some of the outputs, and the ways to combine them.
#pragma once

#include <optional>

#include "card/types.h"

namespace pci9111 {

// The lines whose bit is set in `mask` take their bit of `value`.
struct Lines {
  int mask = 0;
  int value = 0;
};

// What is left out, or outside a mask, stays as it is.
struct OutputValues {
  std::optional<int> analogCode;
  Lines digital;
  Lines extended;
  std::optional<EdoMode> edoMode;
};

constexpr int merged(int word, Lines lines) {
  return (word & ~lines.mask) | (lines.value & lines.mask);
}

constexpr Lines overlaid(Lines below, Lines above) {
  return {below.mask | above.mask, merged(below.value, above)};
}

// Where both set an output, the value in `above` applies.
constexpr OutputValues overlaid(const OutputValues& below, const OutputValues& above) {
  return {above.analogCode ? above.analogCode : below.analogCode,
          overlaid(below.digital, above.digital), overlaid(below.extended, above.extended),
          above.edoMode ? above.edoMode : below.edoMode};
}

// The levels of those outputs that `names` also has.
constexpr OutputValues within(const OutputValues& values, const OutputValues& names) {
  return {.analogCode = names.analogCode ? values.analogCode : std::nullopt,
          .digital = {values.digital.mask & names.digital.mask, values.digital.value},
          .extended = {values.extended.mask & names.extended.mask, values.extended.value}};
}

// The outputs in `values` that `other` sets to a different level.
constexpr OutputValues differing(const OutputValues& values, const OutputValues& other) {
  const auto lines = [](Lines ours, Lines theirs) {
    return Lines{ours.mask & theirs.mask & (ours.value ^ theirs.value), ours.value};
  };
  const bool codeDiffers = other.analogCode && other.analogCode != values.analogCode;
  return {.analogCode = codeDiffers ? values.analogCode : std::nullopt,
          .digital = lines(values.digital, other.digital),
          .extended = lines(values.extended, other.extended)};
}

constexpr bool isEmpty(const OutputValues& values) {
  return !values.analogCode && (values.digital.mask | values.extended.mask) == 0 && !values.edoMode;
}

}  // namespace pci9111
