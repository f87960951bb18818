// The pacer's period and the ring's size for a run.
#pragma once

#include <cstdint>

#include "card/oversampling.h"
#include "card/types.h"
#include "dask/device.h"

namespace pci9111::dask {

// The driver's interrupt handler moves this many words from the FIFO to the ring: one step.
inline constexpr auto kStepWords = static_cast<std::int64_t>(reg::fifo::kHalfWords);

struct RunPlan {
  Oversampling pacing{Nanos{0}};  // no period under the external clock
  std::int64_t halfWords = kStepWords;

  [[nodiscard]] std::optional<Nanos> pacerPeriod() const {
    return pacing.pacerPeriod > Nanos{0} ? std::optional(pacing.pacerPeriod) : std::nullopt;
  }
};

// For the pacer or the external clock. Throws NotSupported if too little memory is reserved.
RunPlan planRun(const Device& device, const RunSettings& run);

// The reserved memory that gives even the fastest run its preferred ring size.
std::int64_t kibibytesForFullRate();

}  // namespace pci9111::dask
