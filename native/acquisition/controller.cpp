#include "acquisition/controller.h"

#include <algorithm>
#include <utility>

#include "acquisition/rules.h"
#include "acquisition/words.h"

namespace pci9111 {
namespace {

// A poll that is later than this means that the process or the machine was frozen.
constexpr Nanos kMostPollDelay = std::chrono::milliseconds{500};

Nanos checkedPollInterval(Nanos interval) {
  checkRange("The poll interval in µs", interval.count() / 1000, 100, 60'000'000);
  return interval;
}

}  // namespace

Controller::Controller(std::unique_ptr<Card> card, EventRing& ring, const CardOptions& options)
    : card_(std::move(card)),
      ring_(ring),
      model_(options.model),
      pollInterval_(checkedPollInterval(options.pollInterval)),
      timeSuspended_(options.timeSuspended),
      suspendedAtOpening_(timeSuspended_()),
      outputs_(*card_, ring, options.initial, options.safe) {
  pollAt_ = readInputs().at + pollInterval_;
}

Instant Controller::service() {
  Instant next = Instant::max();
  // Nobody waits for an answer here, so whatever goes wrong is a failure of the card.
  const auto error = attempt([&next](Controller& self) { next = self.serviceAll(); });
  if (error && !failed()) fail(*error);
  return next;
}

Instant Controller::serviceAll() {
  // The slot loses power, and at gain 1 no register shows that the card has been reset.
  if (timeSuspended_() > suspendedAtOpening_ + std::chrono::seconds{1}) {
    throw CardError(ErrorCode::DeviceFailure, "The PC was suspended, which resets the card.");
  }
  const Instant now = card_->timebase().now();
  Instant next = outputs_.service(now);
  if (now >= pollAt_) {
    const Instant polledAt = readInputs().at;
    if (card_->takeExternalEdge()) ring_.tryPush(EdgeEvent{polledAt});
    pollAt_ += pollInterval_;
    if (pollAt_ <= now) pollAt_ = now + pollInterval_;
  }
  // The run comes last, because a poll may have cleared the interrupt that it waits for.
  if (run_) next = std::min(next, run_->service());
  forgetEndedRun();
  return std::min(next, pollAt_);
}

std::optional<CardError> Controller::attempt(const std::function<void(Controller&)>& commands) {
  if (failure_) return failure_;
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
  // The outputs go first, since they matter most, and again if the run has held EDO's mode.
  const bool multiplexing = run_ && run_->settings().multiplexed;
  return !attempt([multiplexing](Controller& self) {
    self.outputs_.shutDown();
    self.stop();
    if (multiplexing) self.outputs_.shutDown();
  });
}

RunStarted Controller::start(const RunSettings& settings) {
  checkRunSettings(settings, card_->capabilities(), outputs_.state().edoMode);
  card_->checkRun(settings);
  stop();
  run_.emplace(++runs_, *card_, model_, ring_, settings);
  outputs_.holdEdoMode(settings.multiplexed);
  return {runs_, run_->transfer()};
}

void Controller::stop() {
  if (run_) run_->stop();
  forgetEndedRun();
}

Reading Controller::readOnce(const SingleReading& reading) {
  checkReading(reading, card_->capabilities(), outputs_.state().edoMode);
  if (run_) {
    throw CardError(ErrorCode::InvalidState,
                    "The running acquisition holds the converter. Stop it first.");
  }
  const std::uint16_t word = card_->convertOnce(reading);
  if (!mayBeFrom(model_, word, reading.input)) throw wrongModelError();
  return {codeOf(model_, word), card_->timebase().now()};
}

InputState Controller::readInputs() {
  InputState state{.digital = card_->readDigital()};
  if (card_->capabilities().extendedIo) state.extended = card_->readExtended();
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
    // Neither the watchdog nor the end of a pulse is served from here on.
    outputs_.shutDown();
    card_->stop();
  } catch (const std::exception&) {
    // The card is out of reach, which is what the event says.
  }
  ring_.push(FailedEvent{card_->timebase().now(), error.what()});
}

}  // namespace pci9111
