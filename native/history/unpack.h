#pragma once

#include <cstdint>
#include <span>

#include "history/bytes.h"
#include "history/kernels.h"

namespace pci9111::history {

// Fills `codes` from what packCodes() has made. Throws Unreadable.
void unpackCodes(Bytes packed, std::span<std::int16_t> codes, const Kernels& with = kernels());

}  // namespace pci9111::history
