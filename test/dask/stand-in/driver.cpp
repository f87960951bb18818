#include "dask/stand-in/driver.h"

namespace pci9111::standin {

Driver::Driver(const Options& options, const CardOptions& card, Clock clock, Tally& tally)
    : tally_(tally),
      slot_(card, std::move(clock), options.wait),
      resetClearsOutputs_(options.resetClearsOutputs) {}

void Driver::open() {
  if (!isOpen()) {
    slot_.writeBridge(reg::intcsr::kOffset, 0);
    resetLocalBus();
  }
  prepareForOpener();
  ++openings_;
}

// The simulator's bridge has no reset, so this writes what one is taken to leave.
void Driver::resetLocalBus() {
  slot_.write(reg::mode::kOffset, 0);
  slot_.write(reg::channel::kOffset, 0);
  slot_.write(reg::gain::kOffset, 0);
  slot_.spend(Nanos{reg::converter::kConversionNs});
  emptyFifo(0);
  if (!resetClearsOutputs_) return;
  slot_.write(reg::digital::kOffset, 0);
  slot_.write(reg::analog_out::kOffset, 0);
}

// During a run, the zero makes the card interrupt for each word, where the handler expects 512.
void Driver::prepareForOpener() {
  if (isOpen()) tally_.note("secondOpening");
  slot_.write(reg::interrupt_clear::kOffset, 0);
  slot_.write(reg::interrupt_control::kOffset, 0);
  slot_.setEdoMode(3);
}

void Driver::emptyFifo(std::uint8_t interruptSources) {
  using namespace reg::interrupt_control;
  slot_.write(kOffset, interruptSources | kFifoReset);
  slot_.write(kOffset, interruptSources);
}

Result Driver::readOnce(U16 input, int gainCode, U16& word) {
  if (running_) return tally_.refuse("readingDuringRun", kRunActive);
  slot_.write(reg::mode::kOffset, 0);
  slot_.write(reg::channel::kOffset, input);
  slot_.spend(Nanos{reg::converter::kSettlingNs});
  emptyFifo(0);
  // The real driver sets the gain just before the trigger, too late for the amplifier to follow.
  // The simulator's follows at once, so the other order gives the same wrong word.
  slot_.write(reg::software_trigger::kOffset, 0);
  slot_.write(reg::gain::kOffset, gainCode);
  slot_.spend(Nanos{reg::converter::kConversionNs});
  // Whether or not one has come.
  word = slot_.read(reg::fifo::kOffset);
  return kSuccess;
}

void Driver::writePort(U16 port, U32 value) {
  portCopies_.at(port) = value;
  slot_.write(port == kPortExtended ? reg::extended::kOffset : reg::digital::kOffset, value);
}

}  // namespace pci9111::standin
