#pragma once

#include "acquisition/output_values.h"

namespace pci9111 {

// The values at which interlocks hold a card's outputs.
struct Holds {
  // These outputs stay at their values when the hold ends.
  OutputValues tripped;
  // When this hold ends, these outputs get the values that they would have had without it.
  OutputValues starting;
  // An interlock uses an EDO line, so EDO must stay an output.
  bool namesEdo = false;
};

// The current holds, and the value that each held output gets when its hold ends.
class HeldOutputs {
 public:
  [[nodiscard]] OutputValues values() const { return overlaid(holds_.starting, holds_.tripped); }
  [[nodiscard]] bool namesEdo() const { return holds_.namesEdo; }

  // `resting` is what the outputs are, once their pulses have ended. Returns the levels of the
  // outputs that are held now or were before.
  OutputValues replace(const Holds& holds, const OutputValues& resting) {
    holds_ = holds;
    const OutputValues unheld =
        overlaid(overlaid(within(resting, values()), afterwards_), holds.tripped);
    afterwards_ = within(unheld, values());
    return overlaid(unheld, values());
  }

  // Keeps these values for the end of a starting hold. Returns what to write in their place.
  OutputValues defer(const OutputValues& wanted) {
    afterwards_ = overlaid(overlaid(afterwards_, within(wanted, values())), holds_.tripped);
    return overlaid(wanted, within(values(), wanted));
  }

  // Outputs that are not in `names` will stay at their held values when their holds end.
  void freezeAllBut(const OutputValues& names) {
    afterwards_ = overlaid(values(), within(afterwards_, names));
  }

 private:
  Holds holds_;
  OutputValues afterwards_;
};

}  // namespace pci9111
