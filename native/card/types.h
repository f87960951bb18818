// The vocabulary of the Card interface.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "card/registers.h"
#include "card/timebase.h"

namespace pci9111 {

enum class Model { HR, DG };
enum class SampleClock { Pacer, Software, External };
enum class Transfer { Auto, Polling, HalfFullPolling, EocInterrupt, HalfFullInterrupt };
enum class Trigger { None, Pre, Post };
enum class EdoMode { Input = 1, Output = 2, Channel = 3 };
enum class Int1Source { EndOfConversion, HalfFull };
enum class Int2Source { Pacer, External, PreTrigger };

struct Capabilities {
  std::string backend;  // its name in the settings, for refusals
  std::optional<std::uint8_t> revision;
  std::vector<SampleClock> clocks;
  std::vector<Transfer> transfers;
  bool extendedInputs = false;  // EDI
  bool extendedIo = false;      // EDO as well, and so external multiplexers
  bool counters = false;
  bool triggers = false;          // the signal on pin 12
  bool postTrigger = false;       // a guess from the revision, which the user may override
  bool interruptControl = false;  // the sources, and readRegisters()
  bool realInterrupts = false;
  std::string limitation;  // for the user: why this card lacks what its back end usually has
};

// The pacer ticks at 2 MHz / (first × second).
struct Divisors {
  int first = 2;
  int second = 10;

  [[nodiscard]] Nanos period() const { return Nanos{reg::timer::kClockPeriodNs * first * second}; }
};

struct RunSettings {
  SampleClock clock = SampleClock::Pacer;
  Transfer transfer = Transfer::Auto;
  int gain = 1;  // 1, 2, 4, 8 or 16
  int lastInput = 0;
  bool autoScan = true;  // inputs 0 to lastInput in turn; otherwise lastInput alone
  Divisors divisors;     // of the pacer clock
  Nanos softwarePeriod = std::chrono::milliseconds{1};  // between conversions of the software clock
  // Expected between external pulses. It only sizes the buffers of a back end that has any.
  Nanos externalPeriod = std::chrono::milliseconds{1};
  bool multiplexed = false;  // software clock only: addresses each of up to 256 inputs in turn
  Nanos settling{reg::converter::kSettlingNs};  // between addressing such an input and converting
  std::uint64_t scans = 0;                      // scans until the run ends; 0 for no end
  Trigger trigger = Trigger::None;
  int conversionsAfterTrigger = 0;                         // of a pre-trigger run: 1 to 65535
  Nanos deliveryInterval = std::chrono::milliseconds{20};  // the longest that a sample is held

  [[nodiscard]] int inputsPerScan() const { return autoScan ? lastInput + 1 : 1; }
  [[nodiscard]] int inputAt(std::uint64_t conversion) const {
    return autoScan ? static_cast<int>(conversion % static_cast<unsigned>(lastInput + 1))
                    : lastInput;
  }
};

// Something happened within `uncertainty` either side of `at`.
struct Observation {
  Instant at;
  Nanos uncertainty{0};

  static Observation between(Instant earliest, Instant latest) {
    const Nanos half = (latest - earliest) / 2;
    return {earliest + half, half};
  }
};

struct Started {
  Transfer transfer = Transfer::Auto;  // what Auto chose
  Nanos period{0};                     // between conversions; zero unless the pacer makes them
  Observation firstConversion;         // when it is due; meaningful only with a period
};

// At time `at`, the FIFO held `least` to `most` words after the last one handed over. A negative
// number counts back from that word, which had not been converted yet.
struct FifoLevel {
  Instant at;
  int least = 0;
  int most = 0;
};

// What Card::collect() found besides words.
struct Collected {
  // If set, every conversion finished by this time has been handed over.
  std::optional<Instant> emptyAt;
  // Set if the FIFO fell below half full. That timestamps the words if it is never seen empty.
  std::optional<FifoLevel> level;
  // Set by a back end that starts conversions itself: when it started the one that it hands over.
  std::optional<Instant> convertedAt;
  // Set by a back end whose words wait in a buffer: when the last one's conversion began.
  std::optional<Observation> lastConversion;
  bool hasMore = false;    // it stopped early: call again at once, with the same `flush`
  bool overrun = false;    // conversions were lost after the words handed over, which are valid
  bool triggered = false;  // the pre- or post-trigger signal has come
  bool finished = false;   // a pre-trigger run has stopped, and these words are its last
  Instant nextDue;         // call again by then, or at an interrupt
};

struct SingleReading {
  int input = 0;
  int gain = 1;
  bool multiplexed = false;
  Nanos settling{reg::converter::kSettlingNs};
};

struct ExtendedLines {
  std::uint8_t inputs = 0;   // EDI3-0
  std::uint8_t edoPins = 0;  // the levels on EDO3-0, whoever drives them

  bool operator==(const ExtendedLines&) const = default;
};

struct CounterProgram {
  int mode = 0;   // 0 to 5
  int count = 0;  // a plain number, also in BCD; 0 stands for 65536, or 10000 in BCD
  bool bcd = false;
};

struct CounterState {
  int mode = 0;
  int count = 0;
  bool bcd = false;
  bool output = false;
  bool nullCount = false;  // the count written has not been loaded yet, so `count` is stale
};

struct InterruptSources {
  Int1Source int1 = Int1Source::EndOfConversion;
  Int2Source int2 = Int2Source::Pacer;
};

struct InterruptStatus {
  InterruptSources sources;
  bool int1 = false;  // raised since the last clearInterrupts()
  bool int2 = false;
  bool latchesKnown = true;  // if false, int1 and int2 mean nothing
};

// What the card's read-back registers say.
struct RegisterSnapshot {
  int channel = 0;
  int scanPosition = 0;
  int gain = 1;
  bool fifoEmpty = true;
  bool fifoHalfFull = false;
  bool fifoFull = false;
  bool busy = false;
  SampleClock clock = SampleClock::Software;
  bool autoScan = false;
  bool preTrigger = false;
  bool triggerEvent = false;  // TRGEVENT or, on a board without it, what the run has shown
  InterruptSources sources;
};

}  // namespace pci9111
