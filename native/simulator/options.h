#pragma once

#include <cstdint>
#include <optional>

#include "card/registers.h"
#include "card/timebase.h"

namespace pci9111::sim {

enum class Timing : std::uint8_t {
  kStrict,   // Real time. The FIFO overflows when the host is late, as the card's does.
  kElastic,  // Real time. What would overflow is queued, for a minute at the top rate.
  kManual,   // As strict, but time passes only through advance(), allow() and sleepFor().
};

// How the card was built and jumpered.
struct Options {
  int bits = 16;  // 16 on an HR, 12 on a DG.
  std::uint8_t revision = reg::kRevisionB2;
  bool unipolarOutput = false;  // Jumper JP1.
  // Above 16, multiplexer boards are fitted: EDO selects the group of 16 that the card sees.
  int inputs = 16;
  double clockErrorPpm = 0;  // Of the 2 MHz crystal; positive is fast.
  Timing timing = Timing::kElastic;
  // What the monotonic clock reads at power-on. Only manual timing may depart from the real one.
  std::optional<Instant> origin = std::nullopt;
  // Whether the board has POTRG. By default it has from revision 2.
  std::optional<bool> hasPostTrigger = std::nullopt;
  // A PLX 9050 at an address with bit 7 set: writes work, but reads are wrong.
  bool unreadableBridge = false;
  Nanos accessTime{0};  // Of each read and write through the bus.
};

}  // namespace pci9111::sim
