#pragma once

#include <array>
#include <optional>

#include "acquisition/event_ring.h"
#include "acquisition/holds.h"
#include "acquisition/ramp.h"
#include "card/card.h"

namespace pci9111 {

// What a trip of the watchdog does.
struct WatchdogRules {
  // Without these, it writes the safe values.
  std::optional<OutputValues> values;
  // While the watchdog is tripped, these lines may still be written, but only to these levels.
  Lines digitalOff;
  Lines extendedOff;
  // Whether the watchdog is tripped. It may have tripped before the card was opened.
  bool tripped = false;
};

// The values that the thread writes by itself: at a stop, and at a trip of the watchdog.
struct Fallbacks {
  OutputValues safe;
  WatchdogRules watchdog;
};

// The D/A, DO and EDO, with the copies that the card cannot read back, timed pulses, ramps, the
// watchdog and the holds of interlocks. Every write puts an OutputsEvent in the ring.
class Outputs {
 public:
  // Writes the initial values, once all sets have passed their checks.
  Outputs(Card& card, EventRing& ring, const OutputValues& initial, const OutputValues& safe,
          const WatchdogRules& watchdog, const Holds& holds = {});

  [[nodiscard]] const OutputState& state() const { return state_; }

  OutputState write(const OutputValues& values);
  OutputState pulse(Lines lines, Nanos duration);
  // Ramps the D/A to the code, or jumps if the rate is 0. It is refused whenever a write would be.
  OutputState rampTo(int code, double codesPerSecond);
  // These two do nothing unless a ramp is running.
  void setRampRate(double codesPerSecond);
  void endRamp();
  void setSafeValues(const OutputValues& values);
  // Replaces all fallbacks or none. It writes no output, and neither begins nor ends a trip.
  void setFallbacks(const Fallbacks& fallbacks);
  // Zero turns the watchdog off. Either way, it ends a trip.
  void feedWatchdog(Nanos timeout);
  // Sets the time left. It is no heartbeat, so it cancels no trip, not even one that is just due.
  void retimeWatchdog(Nanos left);
  // Replaces all holds, and writes only the outputs that have to move. After a stop it does
  // nothing.
  void setHolds(const Holds& holds);
  // Writes the safe values, over the holds too, and refuses writes from then on.
  void shutDown();
  // Like shutDown(), for a card that has failed. The server runs on, so the holds still apply.
  void abandon();
  // The same, for a card that fails as it is opened. It throws no CardError.
  void abandonQuietly();

  // While EDO addresses multiplexers, another mode would put samples on the wrong inputs.
  void holdEdoMode(bool held) { edoModeHeld_ = held; }

  // Trips the watchdog, ends pulses and steps a ramp, as they are due. Returns when to call again.
  Instant service(Instant now);

 private:
  static constexpr int kDigitalLines = 16;

  [[nodiscard]] OutputValues checked(OutputValues values) const;
  [[nodiscard]] Holds checked(Holds holds) const;
  [[nodiscard]] OutputValues present() const;
  [[nodiscard]] Lines pulsesEndingBy(Instant time) const;
  [[nodiscard]] OutputValues checkedWrite(const OutputValues& values);
  void checkNotTripped(bool isAllowedAnyway);
  void checkNotHeld(const OutputValues& values) const;
  void freezeIfTripped();
  void cancelPulses(int mask);
  void stepRampIfDue(Instant now);
  void tripIfDue(Instant now);
  void applySafe(OutputValues values, OutputCause cause);
  void apply(const OutputValues& values, OutputCause cause);
  void tryToApply(const OutputValues& values, OutputCause cause);
  void applyExtended(const OutputValues& values);

  Card& card_;
  EventRing& ring_;
  OutputState state_;
  OutputValues safe_;
  WatchdogRules watchdog_;
  HeldOutputs held_;
  std::array<std::optional<Instant>, kDigitalLines> pulseEnds_;
  std::optional<Ramp> ramp_;
  Instant watchdogDeadline_ = Instant::max();
  bool edoModeHeld_ = false;
  bool shutDown_ = false;
  bool isReporting_ = true;
};

}  // namespace pci9111
