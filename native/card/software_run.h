#pragma once

#include <cstdint>

#include "card/types.h"

namespace pci9111 {

// A run on the software clock, for a back end that makes it from single readings.
struct SoftwareRun {
  RunSettings settings;
  Instant due;
  std::uint64_t conversions = 0;

  [[nodiscard]] int nextInput() const { return settings.inputAt(conversions); }

  // A late host slips, rather than catch up in a burst.
  void noteConversion(Instant now) {
    ++conversions;
    due = (now - due < settings.softwarePeriod ? due : now) + settings.softwarePeriod;
  }
};

}  // namespace pci9111
