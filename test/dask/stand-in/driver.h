#pragma once

#include <optional>

#include "dask/stand-in/interface.h"
#include "dask/stand-in/ring.h"
#include "dask/stand-in/slot.h"

namespace pci9111::standin {

struct RunConfig {
  U16 clock = kClockPacer;
  U16 trigger = 0;
  U16 countAfterTrigger = 0;
};

struct RunRequest {
  U16 lastInput = 0;
  bool scan = false;
  int gainCode = 0;
  U32 count = 0;
  Divisors divisors;
  bool doubleBuffered = false;
  bool asynchronous = true;
};

// The kernel's driver for one card. All who have opened the card share it.
class Driver {
 public:
  Driver(const Options& options, const CardOptions& card, Clock clock, Tally& tally);

  Slot& slot() { return slot_; }

  // Opening, and single accesses (driver.cpp).
  void open();
  // What every opening does to the card, whichever process makes it.
  void prepareForOpener();
  // Stops no run, and writes no output.
  void close() { --openings_; }
  [[nodiscard]] bool isOpen() const { return openings_ > 0; }
  Result readOnce(U16 input, int gainCode, U16& word);
  void writePort(U16 port, U32 value);
  // The last value written, whatever is on the pins.
  [[nodiscard]] U32 portCopy(U16 port) const { return portCopies_.at(port); }

  // Runs (driver_runs.cpp).
  Result configure(const RunConfig& config);
  [[nodiscard]] const RunConfig& config() const { return config_; }
  Result start(const RunRequest& request);
  // For a synchronous run.
  Result awaitEnd();
  // Discards the words that are still in the FIFO.
  void stop();
  [[nodiscard]] bool running() const { return running_; }
  // The driver still takes a run to be active that a process which has ended did not stop.
  void inheritRun();
  // The latest run, also after its end.
  [[nodiscard]] const std::optional<RunRequest>& run() const { return run_; }
  Ring& ring() { return ring_; }
  // The words so far, or the position in a ring that goes round.
  [[nodiscard]] U32 progress() const;

  // Interrupts (driver_interrupts.cpp).
  // Brings the card up to the clock, and runs the interrupt handler wherever it is due.
  void catchUp() { serveUntil(slot_.present()); }
  void delayInterrupt(Nanos lateness) { lateness_ = lateness; }
  void loseConversions(int conversions) { conversionsToLose_ = conversions; }
  void setExternalClock(double hertz);

 private:
  void resetLocalBus();
  void emptyFifo(std::uint8_t interruptSources);

  [[nodiscard]] bool goesRound() const;
  [[nodiscard]] bool interruptsForEachWord() const;
  [[nodiscard]] bool isWholeCount(const RunRequest& request) const;
  void prepareCard();
  void startClock();
  void stopPacer();

  void serveUntil(std::int64_t limit);
  Nanos takeLateness();
  [[nodiscard]] Nanos conversionPeriod() const;
  void handleInterrupt();
  void moveHalfFifo();
  void drainFifo();
  void store(std::span<const std::uint16_t> words);
  bool statusHas(std::uint8_t bit) { return (slot_.read(reg::status::kOffset) & bit) != 0; }

  Tally& tally_;
  Slot slot_;
  bool resetClearsOutputs_;
  int openings_ = 0;
  std::array<U32, 2> portCopies_{};

  RunConfig config_;
  std::optional<RunRequest> run_;
  bool running_ = false;
  Ring ring_;

  std::optional<std::int64_t> handlerDueAt_;
  Nanos lateness_{0};
  int conversionsToLose_ = 0;
  Nanos externalPeriod_{0};
};

}  // namespace pci9111::standin
