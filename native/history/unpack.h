#pragma once

#include <cstdint>
#include <span>

#include "history/bytes.h"
#include "history/kernels.h"

namespace pci9111::history {

// Fills `codes` from what server/history/format/codes.ts has packed. Throws Unreadable.
void unpackCodes(Bytes packed, std::span<std::int16_t> codes, const Kernels& with = kernels());

}  // namespace pci9111::history
