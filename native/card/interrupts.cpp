#include "card/interrupts.h"

#include <utility>

#include "card/error.h"

namespace pci9111 {

namespace intcsr = reg::intcsr;

Interrupts::Interrupts(BaseRegisters& registers) : registers_(registers) {
  status_.latchesKnown = registers.bus().canReadBridge();
  writeBridge(false);
  select({});
  clearLatches();
}

void Interrupts::setSources(const InterruptSources& sources) {
  if (transferring_ && sources.int1 != status_.sources.int1) {
    throw CardError(ErrorCode::InvalidState,
                    "The running acquisition transfers its data by INT1. Stop it first.");
  }
  if (watchingEdges_ && sources.int2 != Int2Source::External) {
    throw CardError(ErrorCode::InvalidState,
                    "INT2 reports edges on the external pin. Turn the edge events off first.");
  }
  select(sources);
  registers_.confirmPresent();
}

InterruptStatus Interrupts::status() {
  sample();
  return status_;
}

void Interrupts::clear() {
  sample();
  clearLatches();
  registers_.confirmPresent();
  status_.int1 = status_.int2 = false;
}

void Interrupts::beginTransfer(Int1Source source) {
  sample();
  select({source, status_.sources.int2});
  clearLatches();
  transferring_ = true;
  writeBridge(interruptsHost());
}

void Interrupts::endTransfer() {
  if (std::exchange(transferring_, false)) writeBridge(false);
}

bool Interrupts::takeTransferRequest() {
  sample();
  return std::exchange(transferRequested_, false);
}

void Interrupts::watchEdges(bool watch) {
  if (watch && !watchingEdges_) {
    registers_.bus().requireReadableBridge();
    // Clear what INT2 has latched before, such as a pacer tick, or it would count as an edge.
    sample();
    select({status_.sources.int1, Int2Source::External});
    clearLatches();
  }
  registers_.confirmPresent();
  watchingEdges_ = watch;
}

bool Interrupts::takeEdge() {
  if (watchingEdges_) sample();
  return std::exchange(edgeSeen_, false);
}

void Interrupts::select(const InterruptSources& sources) {
  namespace control = reg::interrupt_control;
  status_.sources = sources;
  registers_.selectInterrupts(
      (sources.int1 == Int1Source::HalfFull ? control::kInt1HalfFull : 0) |
      (sources.int2 == Int2Source::External ? control::kInt2External : 0) |
      (sources.int2 == Int2Source::PreTrigger ? control::kInt2PreTrigger : 0));
}

// INT2 never reaches the host: either of its usual sources can fire 100,000 times a second.
void Interrupts::writeBridge(bool interruptHost) {
  registers_.bus().write8(Region::Bridge, intcsr::kOffset,
                          intcsr::kInt1Enable | intcsr::kInt1ActiveHigh | intcsr::kInt2ActiveHigh |
                              (interruptHost ? intcsr::kPciEnable : intcsr::kInt2Enable));
}

bool Interrupts::interruptsHost() const {
  return transferring_ && registers_.bus().hasInterrupts();
}

// Records what is latched, and clears it if a transfer or edge watching needs the next one.
void Interrupts::sample() {
  if (!status_.latchesKnown) return registers_.confirmPresent();
  // The bridge need not show an input that is disabled, so INT2 is enabled for the reading.
  if (interruptsHost()) writeBridge(false);
  const std::uint8_t bits = registers_.bus().read8(Region::Bridge, intcsr::kOffset);
  const bool int1 = (bits & intcsr::kInt1Active) != 0;
  const bool int2 = (bits & intcsr::kInt2Active) != 0;
  // An edge between that reading and the clear is lost, so nothing else comes between them.
  if ((int1 && transferring_) || (int2 && watchingEdges_)) clearLatches();
  if (interruptsHost()) writeBridge(true);
  registers_.confirmPresent();
  status_.int1 = status_.int1 || int1;
  status_.int2 = status_.int2 || int2;
  edgeSeen_ = edgeSeen_ || (int2 && watchingEdges_);
}

void Interrupts::clearLatches() {
  registers_.write(reg::interrupt_clear::kOffset, 0);
  // INT1 may have risen just before, and a FIFO left half full would never raise it again.
  transferRequested_ = true;
}

}  // namespace pci9111
