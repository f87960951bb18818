#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "card/register_bus.h"
#include "simulator/analog.h"
#include "simulator/bridge.h"
#include "simulator/fifo.h"
#include "simulator/misuse.h"
#include "simulator/options.h"
#include "simulator/timers.h"

namespace pci9111::sim {

// What the world does to the digital connectors, and the defects of the digital side.
struct Wiring {
  std::uint16_t digitalInputs = 0;
  std::uint8_t extendedInputs = 0;
  std::uint8_t edoInputs = 0;   // The levels on the EDO pins while the card does not drive them.
  bool loopback = false;        // DO is wired to DI and EDO to EDI, in place of the levels above.
  std::uint16_t stuckHigh = 0;  // DI lines.
  std::uint16_t stuckLow = 0;
  bool deadInterrupt = false;  // INT1 never reaches the bridge.
};

// The output pins as a meter sees them, and how often a register write has moved each.
struct Meter {
  double analogVolts = 0;
  std::uint16_t digital = 0;
  std::uint8_t extended = 0;
  bool extendedDriven = false;
  std::uint64_t analogChanges = 0;
  std::uint64_t digitalChanges = 0;
  std::uint64_t extendedChanges = 0;
};

// A PCI-9111 from its registers to its pins. It has no clock and no lock of its own: everything
// happens at the time last given to advanceTo(), in nanoseconds from when it was made.
class Board {
 public:
  explicit Board(const Options& options);

  // Registers (board_registers.cpp). An access is of 1, 2 or 4 bytes.
  std::uint32_t read(Region region, std::uint32_t offset, int bytes);
  // As that many reads of the FIFO register.
  void readFifo(std::span<std::uint16_t> words);
  void write(Region region, std::uint32_t offset, int bytes, std::uint32_t value);
  [[nodiscard]] const MisuseCounts& misuse() const { return misuse_; }

  // Time and conversions (board_conversion.cpp).
  void advanceTo(std::int64_t now);
  // INTA#.
  [[nodiscard]] bool interrupting() const;
  // Left alone, the card will not begin to interrupt before this time. May be kNever.
  [[nodiscard]] std::int64_t earliestInterrupt() const;
  // A falling edge on CN3 pin 12 (PreTrg).
  void pulseTrigger();
  // A falling edge on CN3 pin 16 (ExtTrg), and a steady stream of them; 0 Hz ends that.
  void pulseExternal();
  void setExternalClock(double hertz);
  // The next clocked conversion finds the FIFO full, however little it holds, and so do all others
  // until the FIFO is reset. A reset also withdraws the fault.
  void overrun() { state_.overrunDue = true; }

  // Pins and power (board.cpp).
  Analog& analog() { return analog_; }
  Wiring& wiring() { return wiring_; }
  [[nodiscard]] Meter meter() const;
  // Unplugged, it reads as all ones and its pins are dead. It comes back as at power-on.
  void setUnplugged(bool unplugged);
  [[nodiscard]] bool unplugged() const { return unplugged_; }
  [[nodiscard]] std::uint64_t timesUnplugged() const { return timesUnplugged_; }

 private:
  enum class Source : std::uint8_t { kSoftware, kPacer, kExternal };

  // All that is lost with the power.
  struct State {
    explicit State(const Options& options)
        : timers(options.clockErrorPpm), fifo(options.timing == Timing::kElastic) {}

    Bridge bridge;
    Timers timers;
    Fifo fifo;
    Latches latches;
    // The output latches are undefined at power-on. These values are unlikely to be wanted.
    std::uint16_t digitalOutputs = 0xA5C3;
    std::uint8_t extendedOutputs = 0xA;
    std::uint8_t channel = 0;
    std::uint8_t scanPosition = 0;
    std::uint8_t gainCode = 0;
    std::uint8_t mode = 0;
    std::uint8_t interruptSelect = 0;
    bool signalSeen = false;    // Pin 12 has fallen since PTRG or POTRG was set.
    bool triggerEvent = false;  // TRGEVENT, which stays until it is cleared.
    bool overrunDue = false;
    std::int64_t settledAt = 0;
    std::int64_t restedAt = 0;       // When the converter is fully accurate again.
    std::int64_t resultAt = kNever;  // The end of the conversion in progress.
    std::uint16_t result = 0;
  };

  void powerOn();
  [[nodiscard]] std::uint8_t selectedChannel() const;
  [[nodiscard]] int selectedInput() const;
  [[nodiscard]] std::uint8_t edoPins() const;
  [[nodiscard]] std::uint16_t digitalInputPins() const;
  [[nodiscard]] Latches latchesAtBridge() const;
  void countPinChanges(const Meter& before);

  void checkWidth(std::uint32_t offset, int bytes);
  std::uint16_t readBase(std::uint32_t offset);
  [[nodiscard]] std::uint8_t readStatus() const;
  [[nodiscard]] std::uint8_t readMode() const;
  [[nodiscard]] std::uint8_t readTriggerEvent() const;
  void writeBase(std::uint32_t offset, std::uint16_t value);
  void writeGain(std::uint8_t code);
  void writeMode(std::uint8_t value);
  void writeInterruptControl(std::uint8_t value);
  void writeCount(int counter, std::uint8_t byte);
  void clearInterrupts();

  [[nodiscard]] bool modeHas(std::uint8_t bits) const { return (state_.mode & bits) != 0; }
  [[nodiscard]] bool selects(std::uint8_t bits) const {
    return (state_.interruptSelect & bits) != 0;
  }
  [[nodiscard]] int gain() const { return 1 << std::min(state_.gainCode, reg::gain::kMaxCode); }
  [[nodiscard]] Source source() const;
  [[nodiscard]] std::int64_t nextTrigger() const;
  [[nodiscard]] std::int64_t earliestInt1() const;
  [[nodiscard]] std::int64_t earliestInt2() const;
  void runPacer();
  [[nodiscard]] bool isSteady() const;
  void convertSteadily();
  void runExternalClock();
  void externalEdge(std::int64_t at);
  void trigger(std::int64_t at);
  void startConversion(std::int64_t at);
  void stepScan();
  void finishConversion(std::int64_t by);
  void store(std::uint16_t word);

  Options options_;
  Analog analog_;
  Wiring wiring_;
  State state_;
  MisuseCounts misuse_;
  Meter changes_;
  std::int64_t now_ = 0;
  std::int64_t externalPeriod_ = 0;
  std::int64_t nextExternalEdge_ = kNever;
  bool unplugged_ = false;
  std::uint64_t timesUnplugged_ = 0;
};

}  // namespace pci9111::sim
