// Decides which words came before any overflow of the card's FIFO.
//
// The driver moves 512 words (a step) at each half-full interrupt. If that comes 512 conversions
// late, the FIFO drops some, nothing reports it, and an HR's later words pass for other inputs'.
// So words are handed over only once one of these vouches for them:
//
// 1. The flag. A FIFO that is below half full cannot overflow for 510 conversions, so an unbroken
//    chain of such looks is proof. This is the usual case, and it delays nothing.
// 2. The count. Where the chain breaks, the next 1024 words are sound in any case. If fewer than
//    that were converted during the break, nothing was lost.
// 3. The phase. Each lost conversion makes every later step one period late. Five times a second a
//    step is timed by looking without a pause, and after a break the words are held until a step
//    has come when those timings foretell. The time for which an interrupt is seen to wait is
//    taken off, so its latency does not count.
//
// A full FIFO, steps that stay late, and a break that none of these can judge all count as a loss.
// An unsteady external clock has no phase, so there each break of 1024 conversions is one.
//
// What the timing can miss, so that alignment.h has to rule out a shift of the inputs: an overflow
// while our own thread is held up too, if the lost conversions together last less than the margin
// of 3. That is 50 µs, plus the uncertainty of the forecast, plus the PC's own jitter. Against the
// stand-in it comes to under 100 µs once the rate has been measured for two seconds, and to 250 µs
// at the full rate before that. The uncertainty is never allowed above 500 µs. Until the first step
// has been timed, the length of the call that started the run adds up to 2 ms. An external clock
// could also hide a loss by gaining just that many pulses during the break. While our thread runs,
// it watches the full flag, and misses only a loss that begins and ends between two looks.
#pragma once

#include <cstdint>
#include <optional>

#include "card/types.h"
#include "dask/device.h"
#include "dask/step_clock.h"

namespace pci9111::dask {

// Between these two times, the flags were read and then the number of steps so far.
struct Look {
  Instant begun;
  Instant ended;
  Flags flags;
  std::int64_t steps = 0;
};

// The words from `first` up to `end`, counted from the start of the run.
struct WordRange {
  std::int64_t first;
  std::int64_t end;
};

class OverflowGuard {
 public:
  // `period` is the pacer's, if it is the clock. The run was started between the two times.
  OverflowGuard(std::optional<Nanos> period, Drift known, Instant before, Instant after);

  // If this look lets the phase vouch for words, it returns those.
  std::optional<WordRange> note(const Look& look);

  // So many steps from the start are sound.
  [[nodiscard]] std::int64_t soundSteps() const;
  // No more will be: conversions were lost, may have been, or have stopped.
  [[nodiscard]] bool hasFailed() const { return failed_; }
  // No step that is still to come had been converted by this time.
  [[nodiscard]] Instant nothingNewAt() const;
  // When to look again. A time that has passed asks for looks without a pause.
  [[nodiscard]] Instant nextLookAt() const;
  [[nodiscard]] std::optional<Drift> measuredDrift() const { return clock_.measuredDrift(); }

 private:
  // The chain of looks has broken.
  struct Doubt {
    std::int64_t steps;  // at the last look before
    Instant since;
    std::optional<Look> shortCount;  // a look that would prove 2, once it is confirmed
    int misses = 0;
  };

  // The half-full flag has been seen, and the step has not.
  struct Wait {
    Instant from;
    Instant to;
  };

  // When a step came, less the time for which its interrupt was seen to wait.
  struct Sighting {
    std::int64_t step;
    Instant earliest;
    Instant latest;
  };

  struct Window {
    Instant from;
    Instant to;
  };

  enum class Timing { OnTime, Off, Unclear };

  void noteBreak(const Look& look);
  std::optional<WordRange> noteStep(const Look& look);
  void noteFlags(const Look& look);
  void learnFrom(const Sighting& sighting);
  std::optional<WordRange> judgeByPhase(const Sighting& sighting);
  void judgeByCount(const Look& look);
  [[nodiscard]] bool isHopeless(const Look& look) const;
  [[nodiscard]] bool hasTooManySteps(const Look& look) const;
  [[nodiscard]] bool pacerHasStopped(const Look& look) const;

  [[nodiscard]] std::optional<Observation> trustedForecast(std::int64_t step) const;
  [[nodiscard]] Nanos marginOf(const Observation& forecast) const;
  [[nodiscard]] Timing timingOf(const Sighting& sighting, const Observation& forecast) const;
  [[nodiscard]] std::optional<Window> stepWindow() const;
  [[nodiscard]] std::optional<Window> overflowWindow() const;

  std::optional<Nanos> period_;
  Nanos safeTime_;  // in which a FIFO below half full cannot overflow
  Instant startedBy_;
  StepClock clock_;
  Look last_;
  Instant safeUntil_;
  Instant belowHalfAt_;  // the last look before the next step's flag or the step itself was seen
  std::optional<Wait> wait_;
  Sighting lastStep_;
  std::optional<Nanos> leastInterval_;  // from the last step to the next, as a first guess
  std::optional<Instant> firstStepAt_;
  Instant timingDueAt_;
  int misses_ = 0;
  std::optional<Doubt> doubt_;
  bool failed_ = false;
};

}  // namespace pci9111::dask
