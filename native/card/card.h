#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "card/error.h"
#include "card/types.h"

namespace pci9111 {

// A PCI-9111, however it is reached.
//
// One thread creates, uses and destroys a Card. Creating one changes no output, except through
// ADLINK's library (dask/dask_card.h). Destroying one changes none, stops conversions and releases
// the device. No call blocks for long, since the same thread drains the FIFO: the waiting is done
// in timebase().waitUntil().
//
// A card that is gone throws CardError(DeviceFailure), rather than return a value that it did not
// read or pass a write as done. After that it is only destroyed.
//
// The caller has checked the ranges of arguments, and a run against capabilities(). It also keeps
// the copies of the outputs, counts finite runs, checks a DG's channel nibble and restarts after
// an overrun. Words are as the FIFO holds them: two's complement, with a DG's channel in bits 3-0.
class Card {
 public:
  virtual ~Card() = default;

  [[nodiscard]] virtual const Capabilities& capabilities() const = 0;
  virtual Timebase& timebase() = 0;

  virtual void writeAnalog(std::uint16_t code) = 0;
  virtual void writeDigital(std::uint16_t word) = 0;
  virtual std::uint16_t readDigital() = 0;

  // One software-triggered conversion. Never called during a run.
  virtual std::uint16_t convertOnce(const SingleReading& reading) = 0;

  // Throws if this back end cannot make the run, for a reason that capabilities() does not show.
  // Called before the run in progress, if any, is stopped.
  virtual void checkRun(const RunSettings& /*settings*/) const {}

  // Starts converting, from the scan's first input. Never called during a run.
  virtual Started start(const RunSettings& settings) = 0;

  // Appends the words that are ready, for a few milliseconds at most, without waiting for more.
  // With `flush` it takes all that it can reach, and not just what the transfer method would.
  virtual Collected collect(std::vector<std::uint16_t>& words, bool flush) = 0;

  // Stops converting and discards what was not collected. Does nothing outside a run.
  virtual void stop() = 0;

  // The rest is optional. Unless it is overridden, each throws NotSupported and names the feature.

  virtual ExtendedLines readExtended() { refuse("the extended inputs"); }
  virtual void writeExtended(std::uint8_t /*lines*/) { refuse("the extended outputs"); }
  virtual EdoMode edoMode() { refuse("the extended outputs"); }
  virtual void setEdoMode(EdoMode /*mode*/) { refuse("the extended outputs"); }

  // A counter that the run in progress holds can be read, but not programmed or stopped.
  virtual void programCounter(int /*counter*/, const CounterProgram&) { refuse("the counters"); }
  virtual CounterState readCounter(int /*counter*/) { refuse("the counters"); }
  virtual int latchCounter(int /*counter*/) { refuse("the counters"); }
  virtual CounterState stopCounter(int /*counter*/) { refuse("the counters"); }

  virtual void setInterruptSources(const InterruptSources&) { refuse("the interrupt sources"); }
  virtual InterruptStatus readInterrupts() { refuse("the interrupt status"); }
  virtual void clearInterrupts() { refuse("the interrupt status"); }
  // While watching, takeExternalEdge() tells whether ExtTrg has fallen since it was last called.
  virtual void watchExternalEdges(bool /*watch*/) { refuse("edges on the external pin"); }
  virtual bool takeExternalEdge() { return false; }
  virtual RegisterSnapshot readRegisters() { refuse("the card's registers"); }

 private:
  [[noreturn]] void refuse(const std::string& what) const {
    throw CardError(ErrorCode::NotSupported,
                    "The " + capabilities().backend + " back end cannot reach " + what + ".");
  }
};

// Runs on the thread that will own the card, and may block. Throws CardError to refuse.
using CardOpener = std::function<std::unique_ptr<Card>()>;

}  // namespace pci9111
