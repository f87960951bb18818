#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "acquisition/duty_limit.h"
#include "acquisition/event_ring.h"
#include "acquisition/outputs.h"
#include "acquisition/run.h"
#include "card/card.h"
#include "platform/time.h"

namespace pci9111 {

struct CardOptions {
  Model model = Model::HR;
  OutputValues initial;
  OutputValues safe;
  WatchdogRules watchdog;
  Holds holds;
  Nanos pollInterval = std::chrono::milliseconds{1};
  std::function<Nanos()> timeSuspended = platform::timeSuspended;
  std::optional<bool> postTrigger;  // whether the board has it; overrides the guess
};

struct RunStarted {
  int run;
  Transfer transfer;
};

struct Reading {
  int code;
  Instant at;
};

// Everything that is done with one card, on one thread. It never waits for long: its owner calls
// service() between commands, and sleeps until the time that this returns.
class Controller {
 public:
  // Writes the initial outputs, and reports them and the inputs.
  Controller(std::unique_ptr<Card> card, EventRing& ring, const CardOptions& options);

  Instant service();
  [[nodiscard]] const Capabilities& capabilities() const { return capabilities_; }

  // Runs commands, and returns the error if they were refused. A DeviceFailure is permanent: the
  // run ends, the safe outputs are written if that is still possible, and a FailedEvent says why. A
  // command that takes long, such as a stop on a slow bus, calls `meanwhile` each millisecond.
  std::optional<CardError> attempt(const std::function<void(Controller&)>& commands,
                                   std::function<void()> meanwhile = nullptr);
  [[nodiscard]] bool failed() const { return failure_.has_value(); }

  // Writes the safe outputs and ends the run. Returns whether that succeeded.
  bool shutDown();

  RunStarted start(const RunSettings& settings);
  void stop();
  Reading readOnce(const SingleReading& reading);
  InputState readInputs();
  void setPollInterval(Nanos interval);
  // Changes the run in progress, if any, without interrupting its samples.
  void setDeliveryInterval(Nanos interval);
  Outputs& outputs() { return outputs_; }
  // For the counters and interrupts, whose commands go straight to the card.
  Card& card() { return *card_; }

 private:
  Instant serviceAll();
  // Serves the outputs' timers and polls the inputs. Returns when to call again.
  Instant serviceTimers();
  void serviceWithinCommand();
  std::uint16_t convertSettled(SingleReading reading);
  void forgetEndedRun();
  void fail(const CardError& error);

  std::unique_ptr<Card> card_;
  Capabilities capabilities_;
  EventRing& ring_;
  Model model_;
  Nanos pollInterval_;
  std::function<Nanos()> timeSuspended_;
  Nanos suspendedAtOpening_;
  Outputs outputs_;
  std::optional<Run> run_;
  int runs_ = 0;
  std::optional<InputState> reportedInputs_;
  std::optional<Instant> inputsReadAt_;
  std::optional<Instant> inputsLostSince_;
  std::optional<CardError> failure_;
  Instant pollAt_;
  std::function<void()> meanwhile_;
  DutyLimit dutyLimit_;
};

}  // namespace pci9111
