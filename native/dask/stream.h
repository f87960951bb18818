#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "dask/device.h"
#include "dask/overflow_guard.h"
#include "dask/run_plan.h"

namespace pci9111::dask {

// One run by the pacer or the external clock, which the driver collects in a ring of two halves.
// It lasts as long as this object.
class Stream {
 public:
  Stream(Device& device, Timebase& time, const RunSettings& run, Drift known);
  ~Stream() { device_.stopRun(); }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  [[nodiscard]] const Started& started() const { return started_; }
  // Whether the driver has moved any word.
  [[nodiscard]] bool hasStepped() const { return steps_ > 0; }
  [[nodiscard]] std::optional<Drift> measuredDrift() const { return guard_.measuredDrift(); }
  Collected collect(std::vector<Word>& words);

 private:
  struct Half {
    std::vector<Word> words;
    std::int64_t end;  // the number of words up to its last
    // Its last conversion ended between these.
    Instant earliest;
    Instant latest;
  };

  OverflowGuard begin(const RunSettings& run, Drift known);
  void watch();
  void look();
  bool takeHalves();
  [[nodiscard]] bool hasFailed() const { return broken_ || guard_.hasFailed(); }
  [[nodiscard]] bool hasSoundHalf() const;
  [[nodiscard]] bool needsNextHalf() const;
  [[nodiscard]] bool firstHalfShowsNoShift() const;
  void releaseFirstHalf(std::vector<Word>& words, Collected& found);
  void handOver(const Half& half, std::vector<Word>& words, Collected& found);

  Device& device_;
  Timebase& time_;
  RunPlan plan_;
  Started started_;
  std::int64_t nextWanted_ = 0;
  OverflowGuard guard_;
  std::int64_t taken_ = 0;  // words copied from the ring
  std::int64_t steps_ = 0;
  std::deque<Half> held_;
  // The inputs in the scan. Zero where no shift can go unseen: on a DG, or with one input.
  std::int64_t unnamedInputs_;
  std::deque<WordRange> mayBeShifted_;
  std::vector<Word> scanBeforeHeld_ = std::vector<Word>(unnamedInputs_);
  // The ring has overrun, a shift is not ruled out, or the library has stopped.
  bool broken_ = false;
};

}  // namespace pci9111::dask
