#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace pci9111::sim {

// What software can do that a real card would answer with silence or wrong data.
enum class Misuse : std::uint8_t {
  kUndefinedRegister,
  kWrongWidth,
  kUndefinedGain,
  kUnsettledConversion,  // Too soon after a change of gain or channel.
  kTriggerTooSoon,       // A software or pacer trigger within 10 µs of the last conversion.
  kBothTriggerModes,     // PTRG and POTRG together.
  kMissingFeature,       // A bit that this revision of the board lacks.
  kIllegalCount,         // 1 in modes 2 and 3, or a BCD digit above 9.
  kUnprogrammedCounter,  // A count read or written before the counter's first control word.
  kBridgeBitsChanged,    // A bit of CNTRL that has nothing to do with the EDO mode.
  kBridgeMisread,        // A read of a bridge that cannot be read.
};

// In the order of the enumeration.
inline constexpr auto kMisuseNames = std::to_array<std::string_view>({
    "undefinedRegister",
    "wrongWidth",
    "undefinedGain",
    "unsettledConversion",
    "triggerTooSoon",
    "bothTriggerModes",
    "missingFeature",
    "illegalCount",
    "unprogrammedCounter",
    "bridgeBitsChanged",
    "bridgeMisread",
});

struct MisuseCounts {
  std::array<std::uint64_t, kMisuseNames.size()> byKind{};

  void note(Misuse kind) { ++byKind[static_cast<std::size_t>(kind)]; }
  std::uint64_t operator[](Misuse kind) const { return byKind[static_cast<std::size_t>(kind)]; }

  [[nodiscard]] std::uint64_t total() const {
    std::uint64_t sum = 0;
    for (const std::uint64_t count : byKind) sum += count;
    return sum;
  }
};

}  // namespace pci9111::sim
