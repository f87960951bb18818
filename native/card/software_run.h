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

  // A host that is a whole period late slips, since a burst would only repeat one moment.
  void noteConversion(Instant now) {
    ++conversions;
    due = (now - due < settings.softwarePeriod ? due : now) + settings.softwarePeriod;
  }
};

}  // namespace pci9111
