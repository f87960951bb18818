#pragma once

#include <ctime>

#include "card/timebase.h"

namespace pci9111 {

// How long the PC has been suspended since it booted. The monotonic clock leaves that time out.
inline Nanos timeSuspended() {
  const auto read = [](clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return std::chrono::seconds{time.tv_sec} + Nanos{time.tv_nsec};
  };
  // In this order, a delay between the two cannot pass for a suspension.
  const Nanos sinceBoot = read(CLOCK_BOOTTIME);
  return sinceBoot - read(CLOCK_MONOTONIC);
}

}  // namespace pci9111
