#include <algorithm>

#include "card/conversions.h"
#include "card/error.h"
#include "card/fifo_reader.h"

namespace pci9111 {
namespace {

using std::chrono::milliseconds;

constexpr Nanos kShortestPoll = milliseconds{1};
constexpr int kPeriodsPerHalfFullPoll = 100;
constexpr Nanos kPacerTimeout = std::chrono::seconds{2};

Transfer chooseTransfer(const RunSettings& settings, const RegisterBus& bus) {
  if (settings.transfer != Transfer::Auto) return settings.transfer;
  // An externally clocked word can be timestamped only by when it is seen, so poll each word.
  if (settings.clock == SampleClock::External) return Transfer::Polling;
  const bool hasInterrupts = bus.hasInterrupts() && bus.canReadBridge();
  if (settings.divisors.period() < kShortestPoll) {
    return hasInterrupts ? Transfer::HalfFullInterrupt : Transfer::HalfFullPolling;
  }
  return hasInterrupts ? Transfer::EocInterrupt : Transfer::Polling;
}

class HardwareClock final : public Conversions {
 public:
  HardwareClock(BaseRegisters& registers, Counters& counters, Interrupts& interrupts,
                const RunSettings& settings)
      : registers_(registers),
        counters_(counters),
        interrupts_(interrupts),
        settings_(settings),
        transfer_(chooseTransfer(settings, registers.bus())),
        shortestPeriod_(paced() ? settings.divisors.period()
                                : Nanos{reg::converter::kConversionNs}),
        fifo_(registers, shortestPeriod_) {
    if (paced()) counters_.haltPacer();
    if (settings.trigger == Trigger::Pre) loadPreTriggerCount();
    const std::uint8_t mode = (settings.autoScan ? reg::mode::kAutoScan : 0) |
                              (settings.trigger == Trigger::Post ? reg::mode::kPostTrigger : 0);
    prepareInputs(registers, settings.gain, settings.lastInput, mode);
    if (byInterrupt()) {
      interrupts_.beginTransfer(byHalves() ? Int1Source::HalfFull : Int1Source::EndOfConversion);
    }
    turnSourceOn(mode);
  }

  [[nodiscard]] Started started() const override { return started_; }

  Collected collect(std::vector<std::uint16_t>& words, bool flush) override {
    const bool finishing = preTriggerHasRunOut();
    const std::size_t wordsBefore = words.size();
    Collected result = transfer(words, flush || finishing);
    const bool hasConverted = words.size() > wordsBefore;
    if (!triggered_) triggered_ = signalHasCome(hasConverted);
    result.triggered = triggered_;
    result.finished = finishing && result.emptyAt && !busTooSlow_;

    const Instant now = registers_.bus().now();
    if (hasConverted) lastWordAt_ = now;
    if (result.emptyAt) checkPacerAlive(*result.emptyAt);
    const bool polled = !byInterrupt() || !registers_.bus().hasInterrupts();
    result.nextDue = polled ? now + pollInterval() : Instant::max();
    if (result.hasMore) result.nextDue = now;
    return result;
  }

 private:
  [[nodiscard]] bool paced() const { return settings_.clock == SampleClock::Pacer; }
  [[nodiscard]] bool byInterrupt() const {
    return transfer_ == Transfer::EocInterrupt || transfer_ == Transfer::HalfFullInterrupt;
  }
  [[nodiscard]] bool byHalves() const {
    return transfer_ == Transfer::HalfFullPolling || transfer_ == Transfer::HalfFullInterrupt;
  }
  [[nodiscard]] Nanos pollInterval() const {
    return std::max(kShortestPoll, shortestPeriod_ * (byHalves() ? kPeriodsPerHalfFullPoll : 1));
  }

  // A count enters the counter only on a clock pulse, and counter 0's clock is the A/D trigger.
  // ADLINK's driver makes two dummy conversions for that, before the scan begins.
  void loadPreTriggerCount() {
    prepareInputs(registers_, settings_.gain, settings_.inputAt(0), 0);
    counters_.program(reg::timer::kPreTriggerCounter,
                      {.mode = 0, .count = settings_.conversionsAfterTrigger});
    convertNow(registers_);
    convertNow(registers_);
    const CounterState loaded = counters_.read(reg::timer::kPreTriggerCounter);
    armedCount_ = loaded.nullCount ? settings_.conversionsAfterTrigger : loaded.count;
  }

  // TRGEVENT shows the signal at once, if the board has it. Any board shows it by its next
  // conversion: a pre-trigger starts counter 0, and a post-trigger puts the first word in the FIFO.
  bool signalHasCome(bool hasConverted) {
    if (settings_.trigger == Trigger::None) return false;
    if (registers_.triggerEvent()) return true;
    if (settings_.trigger == Trigger::Post) return hasConverted || !registers_.status().empty;
    const CounterState counter = counters_.read(reg::timer::kPreTriggerCounter);
    return !counter.nullCount && counter.count != armedCount_;
  }

  void turnSourceOn(std::uint8_t mode) {
    RegisterBus& bus = registers_.bus();
    const Instant before = bus.now();
    registers_.setMode(mode | (paced() ? reg::mode::kPacer : reg::mode::kExternal) |
                       (settings_.trigger == Trigger::Pre ? reg::mode::kPreTrigger : 0));
    if (paced()) counters_.startPacer(settings_.divisors);
    lastWordAt_ = bus.now();
    registers_.confirmPresent();

    started_ = {.transfer = transfer_, .firstConversion = {before}};
    if (!paced()) return;
    // The pacer's output pulse lasts one cycle of the first counter, and either edge may trigger.
    const Nanos pulse{reg::timer::kClockPeriodNs * (settings_.divisors.first + 1)};
    started_.period = settings_.divisors.period();
    started_.firstConversion =
        Observation::between(before + started_.period, lastWordAt_ + started_.period + pulse);
  }

  Collected transfer(std::vector<std::uint16_t>& words, bool flush) {
    const Instant now = registers_.bus().now();
    const bool requested = !byInterrupt() || interrupts_.takeTransferRequest();
    if (!requested && !flush && !wordsLeft_ && !busTooSlow_) {
      // Each conversion raises INT1, so no INT1 means that the FIFO is still empty.
      return {.emptyAt = byHalves() ? std::nullopt : std::optional{now}};
    }
    if (!wordsLeft_) readBegunAt_ = now;
    // Halves need half the accesses, so a slow bus uses them until a flush empties the FIFO.
    const bool emptying = flush || !(byHalves() || busTooSlow_);
    Collected result =
        fifo_.read(words, emptying ? FifoReader::Until::Empty : FifoReader::Until::BelowHalf);
    wordsLeft_ = result.hasMore;
    if (!emptying || result.hasMore || result.overrun) return result;
    busTooSlow_ = !result.emptyAt;
    // Not with the pacer, whose words are timestamped more exactly by the FIFO's level.
    if (busTooSlow_ && !paced()) result.emptyAt = readBegunAt_;
    return result;
  }

  bool preTriggerHasRunOut() {
    if (settings_.trigger != Trigger::Pre || !triggered_) return false;
    if (!counters_.read(reg::timer::kPreTriggerCounter).output) return false;
    // The trigger that ran the counter out also began the last conversion.
    registers_.bus().sleepFor(kConversionCycle);
    return true;
  }

  void checkPacerAlive(Instant emptyAt) {
    const bool mayRest = settings_.trigger == (triggered_ ? Trigger::Pre : Trigger::Post);
    if (!paced() || mayRest) {
      lastWordAt_ = emptyAt;
    } else if (emptyAt - lastWordAt_ > 2 * shortestPeriod_ + kPacerTimeout) {
      throw CardError(ErrorCode::DeviceFailure, "The pacer has stopped: no conversion arrives.");
    }
  }

  BaseRegisters& registers_;
  Counters& counters_;
  Interrupts& interrupts_;
  RunSettings settings_;
  Transfer transfer_;
  Nanos shortestPeriod_;
  FifoReader fifo_;
  Started started_;
  Instant lastWordAt_;
  Instant readBegunAt_;
  int armedCount_ = 0;
  bool wordsLeft_ = false;
  bool busTooSlow_ = false;  // the last attempt to empty the FIFO could not keep up with it
  bool triggered_ = false;
};

}  // namespace

std::unique_ptr<Conversions> startHardwareClock(BaseRegisters& registers, Counters& counters,
                                                Interrupts& interrupts,
                                                const RunSettings& settings) {
  return std::make_unique<HardwareClock>(registers, counters, interrupts, settings);
}

}  // namespace pci9111
