#include "simulator/board.h"

namespace pci9111::sim {

Board::Board(const Options& options) : options_(options), analog_(options), state_(options) {
  powerOn();
}

void Board::powerOn() {
  state_ = State(options_);
  analog_.setOutputCode(0x2B7);  // Undefined, like the other outputs.
}

void Board::setUnplugged(bool unplugged) {
  if (unplugged == unplugged_) return;
  unplugged_ = unplugged;
  if (unplugged) ++timesUnplugged_;
  powerOn();
}

std::uint8_t Board::selectedChannel() const {
  return modeHas(reg::mode::kAutoScan) ? state_.scanPosition : state_.channel;
}

// Multiplexer boards follow the EDO pins, whatever drives them.
int Board::selectedInput() const {
  const int group = options_.inputs > reg::channel::kInputs ? edoPins() : 0;
  return group * reg::channel::kInputs + (selectedChannel() & reg::channel::kInputMask);
}

std::uint8_t Board::edoPins() const {
  if (!state_.bridge.drivesEdo()) return wiring_.edoInputs & reg::extended::kLinesMask;
  if (!state_.bridge.edoShowsChannel()) return state_.extendedOutputs;
  return selectedChannel() >> reg::channel::kMultiplexerShift;
}

std::uint16_t Board::digitalInputPins() const {
  const std::uint16_t driven = wiring_.loopback ? state_.digitalOutputs : wiring_.digitalInputs;
  return (driven | wiring_.stuckHigh) & ~wiring_.stuckLow;
}

Latches Board::latchesAtBridge() const {
  return {.int1 = state_.latches.int1 && !wiring_.deadInterrupt, .int2 = state_.latches.int2};
}

Meter Board::meter() const {
  Meter seen = changes_;
  seen.extended = edoPins();
  if (unplugged_) return seen;
  seen.analogVolts = analog_.outputVolts();
  seen.digital = state_.digitalOutputs;
  seen.extendedDriven = state_.bridge.drivesEdo();
  return seen;
}

void Board::countPinChanges(const Meter& before) {
  const Meter after = meter();
  if (after.analogVolts != before.analogVolts) ++changes_.analogChanges;
  if (after.digital != before.digital) ++changes_.digitalChanges;
  if (after.extended != before.extended) ++changes_.extendedChanges;
}

}  // namespace pci9111::sim
