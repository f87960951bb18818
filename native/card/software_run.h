#pragma once

#include <cstdint>

#include "card/types.h"

namespace pci9111 {

// When each conversion of a run on the software clock is due, and of which input.
struct SoftwareRun {
  RunSettings settings;
  Instant due;
  std::uint64_t conversions = 0;

  [[nodiscard]] int nextInput() const { return settings.inputAt(conversions); }

  // If the host is a whole period late, the schedule shifts. A burst would only repeat one value.
  void noteConversion(Instant now) {
    ++conversions;
    due = (now - due < settings.softwarePeriod ? due : now) + settings.softwarePeriod;
  }
};

}  // namespace pci9111
