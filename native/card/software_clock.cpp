#include <algorithm>

#include "card/conversions.h"

namespace pci9111 {
namespace {

class SoftwareClock final : public Conversions {
 public:
  SoftwareClock(BaseRegisters& registers, const RunSettings& settings)
      : registers_(registers), settings_(settings) {
    // Whether the card's own scan goes past 16 inputs is unconfirmed, so multiplexers do without.
    const bool hardwareScan = settings.autoScan && !settings.multiplexed;
    prepareInputs(registers, settings.gain, hardwareScan ? settings.lastInput : settings.inputAt(0),
                  hardwareScan ? reg::mode::kAutoScan : 0);
    startedAt_ = registers.bus().now();
    dueAt_ = settledAt_ = startedAt_ + (settings.multiplexed ? settings.settling : Nanos{0});
  }

  [[nodiscard]] Started started() const override {
    return {.transfer = Transfer::Polling, .firstConversion = {startedAt_}};
  }

  Collected collect(std::vector<std::uint16_t>& words, bool /*flush*/) override {
    const Instant now = registers_.bus().now();
    Collected result{.emptyAt = now};
    if (now >= nextDue()) {
      // A word that nobody asked for would put every later one on the wrong input.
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
  [[nodiscard]] Instant nextDue() const { return std::max(dueAt_, settledAt_); }

  void scheduleNext(Instant convertedAt) {
    dueAt_ += settings_.softwarePeriod;
    // A host that is a whole period late slips, since a burst would only repeat one moment.
    if (dueAt_ <= convertedAt) dueAt_ = convertedAt + settings_.softwarePeriod;
    ++conversions_;
    if (settings_.multiplexed && settings_.autoScan) {
      registers_.setChannel(settings_.inputAt(conversions_));
      settledAt_ = registers_.bus().now() + settings_.settling;
    }
  }

  BaseRegisters& registers_;
  RunSettings settings_;
  std::uint64_t conversions_ = 0;
  Instant startedAt_;
  Instant dueAt_;
  Instant settledAt_;
};

}  // namespace

std::unique_ptr<Conversions> startSoftwareClock(BaseRegisters& registers,
                                                const RunSettings& settings) {
  return std::make_unique<SoftwareClock>(registers, settings);
}

}  // namespace pci9111
