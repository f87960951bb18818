// Decides which words came before any overflow of the card's FIFO.
//
// The driver moves 512 words (a step) at each half-full interrupt. If the interrupt is served 512
// conversions late, the FIFO drops words, nothing reports it, and an HR's later words go to the
// wrong inputs. So our thread keeps reading the flags and the number of steps (a look), and words
// are handed over only once one of three checks confirms them:
//
// 1. The flag. A FIFO that is below half full cannot overflow for 510 conversions, so an unbroken
//    chain of such looks is proof. This is the usual case, and it delays nothing.
// 2. The count. Where the chain breaks, the next 1024 words are valid in any case. If fewer than
//    that were converted during the break, nothing was lost.
// 3. The phase. Each lost conversion makes every later step one period late. Five times a second a
//    step is timed by looking without a pause. After a break, the words are held until a step
//    comes at the time that those timings predict. The time for which an interrupt is seen to wait
//    is subtracted, so its latency does not count.
//
// A full FIFO, steps that stay late, and a break that no check can decide all count as a loss. An
// unsteady external clock has no phase, so there each break of 1024 conversions counts as a loss.
//
// The timing can miss the following, so alignment.h has to rule out a shift of the inputs:
//
// - An overflow while our own thread is held up too, if the lost conversions together last less
//   than the margin of check 3. The margin is 50 µs, plus the uncertainty of the forecast, plus the
//   PC's own jitter. With the stand-in library it is under 100 µs once the rate has been measured
//   for two seconds, and 250 µs at the full rate before that. The uncertainty is never allowed
//   above 500 µs. Until the first step has been timed, the length of the call that started the run
//   adds up to 2 ms.
// - A loss under an external clock that gains exactly as many pulses during the break.
// - A loss that begins and ends between two looks. While our thread runs, it sees any other loss
//   by the full flag.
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
  // `period` is given if the pacer is the clock. The run was started between the two times.
  OverflowGuard(std::optional<Nanos> period, Drift known, Instant before, Instant after);

  // If this look confirms words by their phase (3 above), it returns those words.
  std::optional<WordRange> note(const Look& look);

  // This many steps from the start are valid.
  [[nodiscard]] std::int64_t soundSteps() const;
  // No further step will be valid: conversions were lost, may have been, or have stopped.
  [[nodiscard]] bool hasFailed() const { return failed_; }
  // Every step that is still to come finished converting after this time.
  [[nodiscard]] Instant nothingNewAt() const;
  // When to look again. A time that has passed asks for looks without a pause.
  [[nodiscard]] Instant nextLookAt() const;
  [[nodiscard]] std::optional<Drift> measuredDrift() const { return clock_.measuredDrift(); }

 private:
  // The chain of looks (1 above) has broken.
  struct Doubt {
    std::int64_t steps;  // at the last look before
    Instant since;
    std::optional<Look> shortCount;  // proves the count (2 above), once confirmed
    int misses = 0;
  };

  // The half-full flag has been seen, and the step has not.
  struct Wait {
    Instant from;
    Instant to;
  };

  // When a step came, minus the time for which its interrupt was seen to wait.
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
