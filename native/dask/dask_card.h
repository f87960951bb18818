#pragma once

#include <memory>

#include "card/card.h"
#include "dask/device.h"

namespace pci9111::dask {

// The card through ADLINK's library. Opening it drives the EDO pins for a moment, and leaves them
// undriven. The library also resets the card, which may move DO and the D/A.
std::unique_ptr<Card> openDaskCard(const Library& library, const Location& location,
                                   std::shared_ptr<Timebase> time);

}  // namespace pci9111::dask
