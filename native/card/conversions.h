// The two ways in which the register driver makes a run: the card's clock, or the host's.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "card/base_registers.h"
#include "card/counters.h"
#include "card/interrupts.h"
#include "card/registers.h"
#include "card/types.h"

namespace pci9111 {

inline constexpr Nanos kConversionCycle{reg::converter::kMinPeriodNs};

// A run in progress. Creating one starts it; RegisterCard::stop() undoes that.
class Conversions {
 public:
  virtual ~Conversions() = default;
  [[nodiscard]] virtual Started started() const = 0;
  virtual Collected collect(std::vector<std::uint16_t>& words, bool flush) = 0;
};

// The pacer or the external pin triggers the converter.
std::unique_ptr<Conversions> startHardwareClock(BaseRegisters& registers, Counters& counters,
                                                Interrupts& interrupts,
                                                const RunSettings& settings);

// The host triggers each conversion and reads it at once, whatever transfer was asked for.
std::unique_ptr<Conversions> startSoftwareClock(BaseRegisters& registers,
                                                const RunSettings& settings);

// Selects the gain and inputs, with the software trigger as the source, and returns once they have
// settled and the FIFO is empty. `mode` may hold ASCAN and POTRG.
void prepareInputs(BaseRegisters& registers, int gain, int channel, std::uint8_t mode);

// Triggers a conversion and waits for its word. The FIFO must be empty.
std::uint16_t convertNow(BaseRegisters& registers);

}  // namespace pci9111
