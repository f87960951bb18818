// An HR's words do not carry their channel number. If only timing confirms them, a loss of a few
// conversions could hide in its margin, and every later word would go to the wrong input. In that
// case the signals themselves must show that each input has kept its place in the scan.
#pragma once

#include <cstddef>
#include <span>

#include "dask/library.h"

namespace pci9111::dask {

// Whether, at every point that has a whole scan on either side, the scan after it clearly continues
// the one before, and no shifted scan does. Inputs that all read alike show nothing, and neither do
// signals that change as much from scan to scan as they differ from each other.
bool showsNoShift(std::span<const Word> words, std::size_t inputsPerScan);

}  // namespace pci9111::dask
