#include <algorithm>

#include "card/conversions.h"
#include "card/software_run.h"

namespace pci9111 {
namespace {

class SoftwareClock final : public Conversions {
 public:
  SoftwareClock(BaseRegisters& registers, const RunSettings& settings)
      : registers_(registers), run_{settings} {
    // The card's auto-scan is unconfirmed beyond 16 inputs, so multiplexed runs do not use it.
    const bool hardwareScan = settings.autoScan && !settings.multiplexed;
    prepareInputs(registers, settings.gain, hardwareScan ? settings.lastInput : settings.inputAt(0),
                  hardwareScan ? reg::mode::kAutoScan : 0);
    startedAt_ = registers.bus().now();
    run_.due = settledAt_ = startedAt_ + (settings.multiplexed ? settings.settling : Nanos{0});
  }

  [[nodiscard]] Started started() const override {
    return {.transfer = Transfer::Polling, .firstConversion = {startedAt_}};
  }

  Collected collect(std::vector<std::uint16_t>& words, bool /*flush*/) override {
    const Instant now = registers_.bus().now();
    Collected result{.emptyAt = now};
    if (now >= nextDue()) {
      // An unexpected word in the FIFO would shift every later word to the wrong input.
      result.overrun = !registers_.status().empty;
      if (result.overrun) return result;
      result.convertedAt = now;
      words.push_back(convertNow(registers_));
      scheduleNext(now);
    }
    result.nextDue = nextDue();
    return result;
  }

 private:
  [[nodiscard]] Instant nextDue() const { return std::max(run_.due, settledAt_); }

  void scheduleNext(Instant convertedAt) {
    run_.noteConversion(convertedAt);
    if (run_.settings.multiplexed && run_.settings.autoScan) {
      registers_.setChannel(run_.nextInput());
      settledAt_ = registers_.bus().now() + run_.settings.settling;
    }
  }

  BaseRegisters& registers_;
  SoftwareRun run_;
  Instant startedAt_;
  Instant settledAt_;
};

}  // namespace

std::unique_ptr<Conversions> startSoftwareClock(BaseRegisters& registers,
                                                const RunSettings& settings) {
  return std::make_unique<SoftwareClock>(registers, settings);
}

}  // namespace pci9111
