#include "acquisition/controller.h"

#include <algorithm>
#include <utility>

#include "acquisition/rules.h"
#include "acquisition/words.h"

namespace pci9111 {
namespace {

// A poll that is later than this means that the process or the machine was frozen.
constexpr Nanos kMostPollDelay = std::chrono::milliseconds{500};
constexpr Nanos kLongestSleep = std::chrono::milliseconds{1};

Nanos checkedPollInterval(Nanos interval) {
  checkRange("The poll interval in µs", interval.count() / 1000, 100, 60'000'000);
  return interval;
}

Capabilities capabilitiesWith(const Card& card, const CardOptions& options) {
  Capabilities can = card.capabilities();
  can.postTrigger = can.triggers && options.postTrigger.value_or(can.postTrigger);
  return can;
}

}  // namespace

Controller::Controller(std::unique_ptr<Card> card, EventRing& ring, const CardOptions& options)
    : card_(std::move(card)),
      capabilities_(capabilitiesWith(*card_, options)),
      ring_(ring),
      model_(options.model),
      pollInterval_(checkedPollInterval(options.pollInterval)),
      timeSuspended_(options.timeSuspended),
      suspendedAtOpening_(timeSuspended_()),
      outputs_(*card_, ring, options.initial, options.safe, options.watchdog, options.holds) {
  try {
    pollAt_ = readInputs().at + pollInterval_;
  } catch (const CardError&) {
    outputs_.abandonQuietly();
    throw;
  }
}

Instant Controller::service() {
  Timebase& time = card_->timebase();
  const Instant begun = time.now();
  Instant next = Instant::max();
  // No caller is waiting for a result here, so any error is a failure of the card.
  const auto error = attempt([&next](Controller& self) { next = self.serviceAll(); });
  if (error && !failed()) fail(*error);
  const Nanos rest = dutyLimit_.restAfter(begun, time.now());
  if (rest > Nanos{0}) time.sleepFor(rest);
  return next;
}

Instant Controller::serviceAll() {
  // A suspend cuts the slot's power. At gain 1, no register shows that the card has been reset.
  if (timeSuspended_() > suspendedAtOpening_ + std::chrono::seconds{1}) {
    throw CardError(ErrorCode::DeviceFailure, "The PC was suspended, which resets the card.");
  }
  Instant next = serviceTimers();
  // The run comes last, because a poll may have cleared the interrupt that it waits for.
  if (run_) next = std::min(next, run_->service());
  forgetEndedRun();
  return next;
}

Instant Controller::serviceTimers() {
  const Instant now = card_->timebase().now();
  const Instant next = outputs_.service(now);
  if (now >= pollAt_) {
    const Instant polledAt = readInputs().at;
    if (card_->takeExternalEdge()) ring_.tryPush(EdgeEvent{polledAt});
    pollAt_ += pollInterval_;
    if (pollAt_ <= now) pollAt_ = now + pollInterval_;
  }
  return std::min(next, pollAt_);
}

void Controller::serviceWithinCommand() {
  if (meanwhile_) meanwhile_();
  serviceTimers();
}

std::optional<CardError> Controller::attempt(const std::function<void(Controller&)>& commands,
                                             std::function<void()> meanwhile) {
  if (failure_) return failure_;
  meanwhile_ = std::move(meanwhile);
  try {
    commands(*this);
    return std::nullopt;
  } catch (const CardError& error) {
    if (error.code() != ErrorCode::DeviceFailure) return error;
    fail(error);
  } catch (const std::exception& error) {
    fail({ErrorCode::DeviceFailure, error.what()});
  }
  return failure_;
}

bool Controller::shutDown() {
  // The outputs are written first. A multiplexed run locks EDO's mode, so then again after it.
  const bool multiplexing = run_ && run_->settings().multiplexed;
  return !attempt([multiplexing](Controller& self) {
    self.outputs_.shutDown();
    self.stop();
    if (multiplexing) self.outputs_.shutDown();
  });
}

RunStarted Controller::start(const RunSettings& settings) {
  checkRunSettings(settings, capabilities_, outputs_.state().edoMode);
  card_->checkRun(settings);
  stop();
  run_.emplace(++runs_, *card_, model_, ring_, settings);
  outputs_.holdEdoMode(settings.multiplexed);
  return {runs_, run_->transfer()};
}

void Controller::stop() {
  if (run_) run_->stop([this] { serviceWithinCommand(); });
  forgetEndedRun();
}

Reading Controller::readOnce(const SingleReading& reading) {
  checkReading(reading, capabilities_, outputs_.state().edoMode);
  if (run_) {
    throw CardError(ErrorCode::InvalidState,
                    "The converter is in use by acquisition. Stop acquisition first.");
  }
  const std::uint16_t word = convertSettled(reading);
  if (!mayBeFrom(model_, word, reading.input)) throw wrongModelError();
  return {codeOf(model_, word), card_->timebase().now()};
}

// A multiplexer may take 100 ms to settle, which is too long for pulses and the watchdog to wait.
// So one conversion addresses the input, and a second one after the wait is the reading.
std::uint16_t Controller::convertSettled(SingleReading reading) {
  if (!reading.multiplexed || reading.settling <= kLongestSleep) return card_->convertOnce(reading);
  const Nanos settling = std::exchange(reading.settling, Nanos{0});
  card_->convertOnce(reading);
  Timebase& time = card_->timebase();
  for (const Instant settledAt = time.now() + settling; time.now() < settledAt;) {
    time.sleepFor(kLongestSleep);
    serviceWithinCommand();
  }
  // The watchdog's safe values may have taken EDO out of mode 3 meanwhile.
  checkAddressing(outputs_.state().edoMode);
  return card_->convertOnce(reading);
}

InputState Controller::readInputs() {
  InputState state{.digital = card_->readDigital()};
  if (capabilities_.extendedInputs) state.extended = card_->readExtended();
  if (outputs_.state().edoMode == EdoMode::Channel) state.extended.edoPins = 0;
  state.at = card_->timebase().now();

  const bool changed = !reportedInputs_ || reportedInputs_->digital != state.digital ||
                       reportedInputs_->extended != state.extended;
  const Instant readBefore = std::exchange(inputsReadAt_, state.at).value_or(state.at);
  const bool wasFrozen = state.at - readBefore > pollInterval_ + kMostPollDelay;
  if (wasFrozen && !inputsLostSince_) inputsLostSince_ = readBefore;
  if (changed || inputsLostSince_) {
    if (ring_.tryPush(InputsEvent{state, inputsLostSince_})) {
      inputsLostSince_.reset();
    } else if (!inputsLostSince_) {
      inputsLostSince_ = readBefore;
    }
    reportedInputs_ = state;
  }
  return state;
}

void Controller::setPollInterval(Nanos interval) {
  checkedPollInterval(interval);
  // Poll first: against a shorter interval, the time since the last poll would look like a freeze.
  pollAt_ = readInputs().at + interval;
  pollInterval_ = interval;
}

void Controller::setDeliveryInterval(Nanos interval) {
  checkDeliveryInterval(interval);
  if (run_) run_->setDeliveryInterval(interval);
}

void Controller::forgetEndedRun() {
  if (!run_ || !run_->ended()) return;
  run_.reset();
  outputs_.holdEdoMode(false);
}

void Controller::fail(const CardError& error) {
  failure_ = CardError(ErrorCode::DeviceFailure, error.what());
  if (run_) run_->abandon();
  forgetEndedRun();
  try {
    // Write the safe outputs now: from here on, the watchdog and pulse ends are not handled.
    outputs_.abandon();
    card_->stop();
  } catch (const std::exception&) {
    // The card cannot be reached, which the FailedEvent below reports.
  }
  // After a freeze, the card may have been gone ever since the poll that was missed.
  const Instant now = card_->timebase().now();
  ring_.push(FailedEvent{now > pollAt_ + kMostPollDelay ? pollAt_ : now, error.what()});
}

}  // namespace pci9111
