#include "simulator/board.h"

namespace pci9111::sim {
namespace {

namespace control = reg::interrupt_control;

// Undefined bits are not zero, so that software which forgets to mask them goes wrong here too.
constexpr std::uint16_t kUndefinedHighByte = 0xA500;
constexpr std::uint8_t kUndefinedStatusBits = 0x08;
constexpr std::uint8_t kUndefinedModeBits = 0x80;
constexpr std::uint8_t kUndefinedEventBits = 0xA8;

constexpr std::uint32_t kCounter0 = reg::timer::kCounter0Offset;
constexpr std::uint32_t kCounter1 = kCounter0 + reg::timer::kCounterStride;
constexpr std::uint32_t kCounter2 = kCounter1 + reg::timer::kCounterStride;

int counterAt(std::uint32_t offset) {
  return static_cast<int>((offset - kCounter0) / reg::timer::kCounterStride);
}

std::uint8_t bitIf(bool condition, std::uint8_t bit) { return condition ? bit : 0; }

}  // namespace

std::uint32_t Board::read(Region region, std::uint32_t offset, int bytes) {
  const std::uint32_t allOnes = 0xFFFF'FFFFU >> (32 - bytes * 8);
  if (unplugged_) return allOnes;
  if (region == Region::Bridge && options_.unreadableBridge) {
    misuse_.note(Misuse::kBridgeMisread);
    return 0;
  }
  if (region == Region::Bridge)
    return state_.bridge.read(offset, bytes, latchesAtBridge(), misuse_);
  checkWidth(offset, bytes);
  const bool wholeWord = offset <= reg::digital::kOffset;
  return (readBase(offset) | (wholeWord ? 0 : kUndefinedHighByte)) & allOnes;
}

void Board::readFifo(std::span<std::uint16_t> words) {
  for (auto& word : words) word = unplugged_ ? 0xFFFF : state_.fifo.pop();
}

void Board::write(Region region, std::uint32_t offset, int bytes, std::uint32_t value) {
  if (unplugged_) return;
  const Meter pinsBefore = meter();
  const int inputBefore = selectedInput();
  if (region == Region::Bridge) {
    state_.bridge.write(offset, bytes, value, misuse_);
  } else {
    checkWidth(offset, bytes);
    writeBase(offset, bytes == 1 ? value & 0xFF : value & 0xFFFF);
  }
  countPinChanges(pinsBefore);
  // The card's own scan needs no wait, whether it is being started or stepped by a trigger.
  const bool isScan = region == Region::Base &&
                      (offset == reg::mode::kOffset || offset == reg::software_trigger::kOffset);
  if (!isScan && selectedInput() != inputBefore) {
    state_.settledAt = now_ + reg::converter::kSettlingNs;
  }
}

void Board::checkWidth(std::uint32_t offset, int bytes) {
  const bool byteAllowed = offset > reg::extended::kOffset;
  if (bytes != 2 && (bytes != 1 || !byteAllowed)) misuse_.note(Misuse::kWrongWidth);
}

std::uint16_t Board::readBase(std::uint32_t offset) {
  switch (offset) {
    case reg::fifo::kOffset:
      return state_.fifo.pop();
    case reg::digital::kOffset:
      return digitalInputPins();
    case reg::extended::kOffset:
      return edoPins() << reg::extended::kEdoReadShift |
             ((wiring_.loopback ? edoPins() : wiring_.extendedInputs) & reg::extended::kLinesMask);
    case reg::channel::kOffset:
      return (state_.scanPosition & reg::channel::kInputMask) << reg::channel::kScanPositionShift |
             (state_.channel & reg::channel::kInputMask);
    case reg::status::kOffset:
      return readStatus();
    case reg::mode::kOffset:
      return readMode();
    case control::kOffset:
      return readTriggerEvent();
    case kCounter0:
    case kCounter1:
    case kCounter2:
      if (!state_.timers.programmed(counterAt(offset))) misuse_.note(Misuse::kUnprogrammedCounter);
      return state_.timers.read(counterAt(offset), now_);
    default:
      misuse_.note(Misuse::kUndefinedRegister);
      return 0;
  }
}

std::uint8_t Board::readStatus() const {
  return state_.gainCode | kUndefinedStatusBits |
         bitIf(state_.fifo.size() != 0, reg::status::kNotEmpty) |
         bitIf(!state_.fifo.halfFull(), reg::status::kNotHalfFull) |
         bitIf(!state_.fifo.full(), reg::status::kNotFull) |
         bitIf(state_.resultAt == kNever, reg::status::kNotBusy);
}

std::uint8_t Board::readMode() const {
  return (state_.mode & ~reg::mode::kPostTrigger) | kUndefinedModeBits |
         bitIf(selects(control::kInt1HalfFull), reg::mode::kReadIsc0) |
         bitIf(selects(control::kInt2External), reg::mode::kReadIsc1) |
         bitIf(state_.fifo.inReset(), reg::mode::kReadFifoReset);
}

std::uint8_t Board::readTriggerEvent() const {
  // Before board B2 the bit is undefined, like its neighbours.
  const bool event = state_.triggerEvent || options_.revision < reg::kRevisionB2;
  return kUndefinedEventBits | bitIf(selects(control::kInt2PreTrigger), control::kReadIsc2) |
         bitIf(event, control::kReadTriggerEvent);
}

void Board::writeBase(std::uint32_t offset, std::uint16_t value) {
  const auto byte = static_cast<std::uint8_t>(value);
  switch (offset) {
    case reg::analog_out::kOffset:
      analog_.setOutputCode(value & reg::analog_out::kCodeMask);
      break;
    case reg::digital::kOffset:
      state_.digitalOutputs = value;
      break;
    case reg::extended::kOffset:
      state_.extendedOutputs = byte & reg::extended::kLinesMask;
      break;
    case reg::channel::kOffset:
      state_.channel = byte;
      break;
    case reg::gain::kOffset:
      writeGain(byte & reg::gain::kCodeMask);
      break;
    case reg::mode::kOffset:
      writeMode(byte);
      break;
    case control::kOffset:
      writeInterruptControl(byte);
      break;
    case reg::software_trigger::kOffset:
      if (source() == Source::kSoftware) trigger(now_);
      break;
    case kCounter0:
    case kCounter1:
    case kCounter2:
      writeCount(counterAt(offset), byte);
      break;
    case reg::timer::kControlOffset:
      state_.timers.writeControl(byte, now_);
      break;
    case reg::interrupt_clear::kOffset:
      clearInterrupts();
      break;
    default:
      misuse_.note(Misuse::kUndefinedRegister);
  }
}

void Board::writeGain(std::uint8_t code) {
  if (code > reg::gain::kMaxCode) misuse_.note(Misuse::kUndefinedGain);
  if (code != state_.gainCode) state_.settledAt = now_ + reg::converter::kSettlingNs;
  state_.gainCode = code;
}

void Board::writeMode(std::uint8_t value) {
  using namespace reg::mode;
  state_.mode = value & (kAutoScan | kPacer | kExternal | kPreTrigger | kPostTrigger);
  if (modeHas(kPreTrigger) && modeHas(kPostTrigger)) misuse_.note(Misuse::kBothTriggerModes);
  const bool hasPostTrigger =
      options_.hasPostTrigger.value_or(options_.revision >= reg::kRevisionB1);
  if (modeHas(kPostTrigger) && !hasPostTrigger) {
    misuse_.note(Misuse::kMissingFeature);
    state_.mode &= ~kPostTrigger;
  }
  if ((value & kClearTriggerEvent) != 0) {
    if (options_.revision < reg::kRevisionB2) misuse_.note(Misuse::kMissingFeature);
    state_.triggerEvent = false;
  }
  if (!modeHas(kAutoScan)) state_.scanPosition = 0;
  if (!modeHas(kPreTrigger | kPostTrigger)) state_.signalSeen = false;
  if (!modeHas(kPreTrigger)) state_.timers.triggerCounter().setGate(false);
}

void Board::writeInterruptControl(std::uint8_t value) {
  state_.interruptSelect = value;
  state_.fifo.holdInReset(selects(control::kFifoReset));
  if (state_.fifo.inReset()) state_.overrunDue = false;
}

void Board::writeCount(int counter, std::uint8_t byte) {
  if (!state_.timers.programmed(counter)) {
    misuse_.note(Misuse::kUnprogrammedCounter);
  } else if (!state_.timers.writeCount(counter, byte, now_)) {
    misuse_.note(Misuse::kIllegalCount);
  }
}

void Board::clearInterrupts() {
  // Each half of a FIFO that waits in the elastic queue gets the interrupt that it would have had.
  const bool backlog = options_.timing == Timing::kElastic && selects(control::kInt1HalfFull) &&
                       state_.fifo.size() >= reg::fifo::kHalfWords;
  state_.latches = {.int1 = backlog, .int2 = false};
}

}  // namespace pci9111::sim
