#pragma once

#include <cstdint>
#include <optional>

#include "dask/device.h"

namespace pci9111::dask {

struct Survey {
  std::uint32_t basePort = 0;
  std::int64_t reservedKibibytes = 0;
  std::int64_t neededKibibytes = 0;  // at full rate
  std::optional<Model> guessedModel;
};

// Opens the card, asks it, and closes it with EDO undriven. Throws as Device does.
Survey surveyCard(const Library& library, const Location& location);

}  // namespace pci9111::dask
