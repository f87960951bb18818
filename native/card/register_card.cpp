#include "card/register_card.h"

#include <utility>

namespace pci9111 {
namespace {

Capabilities capabilitiesOf(const RegisterBus& bus, std::string backend) {
  Capabilities can{.backend = std::move(backend),
                   .revision = bus.revision(),
                   .clocks = {SampleClock::Pacer, SampleClock::Software, SampleClock::External},
                   .transfers = {Transfer::Auto, Transfer::Polling, Transfer::HalfFullPolling},
                   .extendedInputs = true,
                   .counters = true,
                   .triggers = true,
                   .postTrigger = bus.revision() >= reg::kRevisionB1,
                   .interruptControl = true};
  if (!bus.canReadBridge()) {
    can.limitation = kUnreadableBridge;
    return can;
  }
  can.transfers.push_back(Transfer::EocInterrupt);
  can.transfers.push_back(Transfer::HalfFullInterrupt);
  can.extendedIo = true;
  can.realInterrupts = bus.hasInterrupts();
  return can;
}

std::uint16_t bridgeBitsOf(EdoMode mode) {
  if (mode == EdoMode::Input) return reg::cntrl::kEdoInput;
  return mode == EdoMode::Output ? reg::cntrl::kEdoOutput : reg::cntrl::kEdoChannel;
}

SampleClock clockOf(std::uint8_t mode) {
  if ((mode & reg::mode::kExternal) != 0) return SampleClock::External;
  return (mode & reg::mode::kPacer) != 0 ? SampleClock::Pacer : SampleClock::Software;
}

InterruptSources sourcesOf(std::uint8_t mode, std::uint8_t control) {
  InterruptSources sources;
  if ((mode & reg::mode::kReadIsc0) != 0) sources.int1 = Int1Source::HalfFull;
  if ((mode & reg::mode::kReadIsc1) != 0) sources.int2 = Int2Source::External;
  if ((control & reg::interrupt_control::kReadIsc2) != 0) sources.int2 = Int2Source::PreTrigger;
  return sources;
}

}  // namespace

RegisterCard::RegisterCard(std::unique_ptr<RegisterBus> bus, std::string backend)
    : bus_(std::move(bus)),
      capabilities_(capabilitiesOf(*bus_, std::move(backend))),
      registers_(*bus_),
      counters_(registers_),
      interrupts_(registers_) {}

RegisterCard::~RegisterCard() {
  try {
    stop();
  } catch (const CardError&) {
    // A card that cannot be reached has nothing left to stop.
  }
}

std::uint16_t RegisterCard::convertOnce(const SingleReading& reading) {
  prepareInputs(registers_, reading.gain, reading.input, 0);
  if (reading.multiplexed) bus_->sleepFor(reading.settling);
  return convertNow(registers_);
}

Started RegisterCard::start(const RunSettings& settings) {
  run_ = settings;
  conversions_ = settings.clock == SampleClock::Software
                     ? startSoftwareClock(registers_, settings)
                     : startHardwareClock(registers_, counters_, interrupts_, settings);
  return conversions_->started();
}

Collected RegisterCard::collect(std::vector<std::uint16_t>& words, bool flush) {
  const Collected collected = conversions_->collect(words, flush);
  triggered_ = collected.triggered;
  return collected;
}

void RegisterCard::stop() {
  if (!run_) return;
  const bool paced = run_->clock == SampleClock::Pacer;
  run_.reset();
  conversions_.reset();
  triggered_ = false;
  registers_.halt();
  interrupts_.endTransfer();
  if (paced) counters_.haltPacer();
  // A conversion that is under way would land in the FIFO after the reset.
  bus_->sleepFor(Nanos{reg::converter::kMinPeriodNs});
  registers_.resetFifo();
}

ExtendedLines RegisterCard::readExtended() {
  namespace extended = reg::extended;
  const std::uint16_t word = readWord(extended::kOffset);
  return {.inputs = static_cast<std::uint8_t>(word & extended::kLinesMask),
          .edoPins =
              static_cast<std::uint8_t>((word >> extended::kEdoReadShift) & extended::kLinesMask)};
}

EdoMode RegisterCard::edoMode() {
  const std::uint16_t bits = readBridgeControl() & reg::cntrl::kEdoModeMask;
  if (bits == reg::cntrl::kEdoOutput) return EdoMode::Output;
  return bits == reg::cntrl::kEdoChannel ? EdoMode::Channel : EdoMode::Input;
}

void RegisterCard::setEdoMode(EdoMode mode) {
  const std::uint16_t others = readBridgeControl() & ~reg::cntrl::kEdoModeMask;
  // Outside a run, the address that mode 3 puts on the pins would be whatever was left there.
  if (mode == EdoMode::Channel && !run_) registers_.setChannel(0);
  // Both user pins change in one write, so EDO never passes through a third mode. The high word,
  // which works the EEPROM and resets the card, is not written at all.
  bus_->write16(Region::Bridge, reg::cntrl::kOffset, others | bridgeBitsOf(mode));
  registers_.confirmPresent();
}

void RegisterCard::programCounter(int counter, const CounterProgram& program) {
  requireCounterFree(counter);
  counters_.program(counter, program);
}

CounterState RegisterCard::stopCounter(int counter) {
  requireCounterFree(counter);
  return counters_.stop(counter);
}

RegisterSnapshot RegisterCard::readRegisters() {
  const std::uint8_t channel = registers_.read(reg::channel::kOffset);
  const std::uint8_t mode = registers_.read(reg::mode::kOffset);
  const std::uint8_t control = registers_.read(reg::interrupt_control::kOffset);
  const FifoStatus status = registers_.status();
  return {.channel = channel & reg::channel::kInputMask,
          .scanPosition = channel >> reg::channel::kScanPositionShift,
          .gain = registers_.gain(),
          .fifoEmpty = status.empty,
          .fifoHalfFull = status.halfFull,
          .fifoFull = status.full,
          .busy = status.busy,
          .clock = clockOf(mode),
          .autoScan = (mode & reg::mode::kAutoScan) != 0,
          .preTrigger = (mode & reg::mode::kPreTrigger) != 0,
          .triggerEvent = triggered_ || registers_.triggerEvent(),
          .sources = sourcesOf(mode, control)};
}

std::uint16_t RegisterCard::readWord(std::uint32_t offset) {
  const std::uint16_t word = bus_->read16(Region::Base, offset);
  registers_.confirmPresent();
  return word;
}

void RegisterCard::writeWord(std::uint32_t offset, std::uint16_t word) {
  bus_->write16(Region::Base, offset, word);
  registers_.confirmPresent();
}

std::uint16_t RegisterCard::readBridgeControl() {
  bus_->requireReadableBridge();
  const std::uint16_t bits = bus_->read16(Region::Bridge, reg::cntrl::kOffset);
  registers_.confirmPresent();
  return bits;
}

void RegisterCard::requireCounterFree(int counter) const {
  if (!run_) return;
  const bool held = counter == reg::timer::kPreTriggerCounter ? run_->trigger == Trigger::Pre
                                                              : run_->clock == SampleClock::Pacer;
  if (held) {
    throw CardError(ErrorCode::InvalidState, "The running acquisition uses counter " +
                                                 std::to_string(counter) + ". Stop it first.");
  }
}

}  // namespace pci9111
