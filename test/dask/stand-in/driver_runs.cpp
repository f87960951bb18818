#include "dask/stand-in/driver.h"
#include "dask/stand-in/rate.h"

namespace pci9111::standin {
namespace {

constexpr int kRateGenerator = 2;  // the 8254's mode
constexpr Nanos kSynchronousPatience = std::chrono::seconds{10};

}  // namespace

Result Driver::configure(const RunConfig& config) {
  if (config.clock != kClockPacer && config.clock != kClockExternal) {
    return tally_.refuse("badArgument", kBadClock);
  }
  if (running_) return tally_.refuse("configDuringRun", kRunActive);
  config_ = config;
  return kSuccess;
}

Result Driver::start(const RunRequest& request) {
  stopPacer();
  if (running_) return tally_.refuse("startDuringRun", kRunActive);
  if (!isWholeCount(request)) return tally_.refuse("countNotWhole", kCountNotWhole);
  run_ = request;
  ring_ = Ring(request.count);
  running_ = true;
  prepareCard();
  startClock();
  return kSuccess;
}

bool Driver::isWholeCount(const RunRequest& request) const {
  const U32 eachInterrupt = isSlow(request.divisors) ? 1 : reg::fifo::kHalfWords;
  const U32 unit = eachInterrupt * (request.doubleBuffered ? 2 : 1);
  return request.count != 0 && request.count % unit == 0;
}

bool Driver::interruptsForEachWord() const { return isSlow(run_->divisors); }

bool Driver::goesRound() const { return run_->doubleBuffered || config_.trigger == kTriggerPre; }

U32 Driver::progress() const { return goesRound() ? ring_.position() : ring_.total(); }

void Driver::prepareCard() {
  using namespace reg::interrupt_control;
  using namespace reg::intcsr;
  const bool preTrigger = config_.trigger == kTriggerPre;
  slot_.write(reg::mode::kOffset, 0);
  slot_.write(reg::channel::kOffset, run_->lastInput);
  slot_.write(reg::gain::kOffset, run_->gainCode);
  slot_.programCounter(reg::timer::kPreTriggerCounter, 0, config_.countAfterTrigger);
  slot_.spend(Nanos{reg::converter::kSettlingNs});
  emptyFifo((interruptsForEachWord() ? 0 : kInt1HalfFull) | (preTrigger ? kInt2PreTrigger : 0));
  slot_.write(reg::interrupt_clear::kOffset, 0);
  slot_.writeBridge(reg::intcsr::kOffset, kPciEnable | kInt1Enable | kInt1ActiveHigh |
                                              kInt2ActiveHigh | (preTrigger ? kInt2Enable : 0));
}

void Driver::startClock() {
  using namespace reg::mode;
  const bool paced = config_.clock == kClockPacer;
  if (paced) {
    slot_.programCounter(reg::timer::kPacerSecondCounter, kRateGenerator, run_->divisors.second);
    slot_.programCounter(reg::timer::kPacerFirstCounter, kRateGenerator, run_->divisors.first);
  }
  slot_.write(kOffset, (paced ? kPacer : kExternal) | (run_->scan ? kAutoScan : 0) |
                           (config_.trigger == kTriggerPre ? kPreTrigger : 0) |
                           (config_.trigger == kTriggerPost ? kPostTrigger : 0));
}

// A control word halts a counter until it is given a count.
void Driver::stopPacer() {
  slot_.programCounter(reg::timer::kPacerFirstCounter, kRateGenerator, std::nullopt);
}

Result Driver::awaitEnd() {
  while (running_ && slot_.advanceToInterrupt(slot_.time() + kSynchronousPatience.count())) {
    handleInterrupt();
  }
  const bool timedOut = running_;
  if (timedOut) stop();
  slot_.rejoinClock();
  return timedOut ? kTimedOut : kSuccess;
}

void Driver::stop() {
  running_ = false;
  handlerDueAt_.reset();
  stopPacer();
  slot_.write(reg::mode::kOffset, 0);
  slot_.writeBridge(reg::intcsr::kOffset, 0);
  slot_.programCounter(reg::timer::kPreTriggerCounter, 0, std::nullopt);
  emptyFifo(0);
  slot_.write(reg::interrupt_clear::kOffset, 0);
}

void Driver::inheritRun() {
  run_ = RunRequest{.count = reg::fifo::kWords, .doubleBuffered = true};
  ring_ = Ring(run_->count);
  running_ = true;
}

}  // namespace pci9111::standin
