#pragma once

#include "card/base_registers.h"
#include "card/types.h"

namespace pci9111 {

// INT1 and INT2. The card has one clear for both latches, which the transfer, edge watching and the
// user all need. So this class remembers, for each of the three, what a clear would erase.
class Interrupts {
 public:
  explicit Interrupts(BaseRegisters& registers);

  void setSources(const InterruptSources& sources);
  InterruptStatus status();
  void clear();

  // Gives INT1 to a transfer, and lets it interrupt the host if the bus can deliver that.
  void beginTransfer(Int1Source source);
  void endTransfer();
  // Whether INT1 has been raised since the last call. It is clear again on return, so that data
  // that comes while the FIFO is being read raises it again.
  bool takeTransferRequest();

  void watchEdges(bool watch);
  bool takeEdge();

 private:
  void select(const InterruptSources& sources);
  void writeBridge(bool interruptHost);
  [[nodiscard]] bool interruptsHost() const;
  void sample();
  void clearLatches();

  BaseRegisters& registers_;
  InterruptStatus status_;
  bool transferring_ = false;
  bool transferRequested_ = false;
  bool watchingEdges_ = false;
  bool edgeSeen_ = false;
};

}  // namespace pci9111
