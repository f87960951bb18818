#include <algorithm>
#include <utility>

#include "dask/stand-in/rate.h"
#include "dask/stand-in/registration.h"

namespace pci9111::standin {

Result Registration::checkInput(U16 input, U16 range) {
  if (input > kLastInput) return badArgument(kNoSuchChannel);
  return range < 1 || range > kRanges ? badArgument(kBadRange) : kSuccess;
}

Result Registration::readChannel(U16 input, U16 range, U16& word) {
  if (const Result error = checkInput(input, range)) return error;
  return driver_.readOnce(input, range - 1, word);
}

Result Registration::checkRate(F64 rate) {
  if (rate < 0 || rate > kTopRate) return badArgument(kBadRate);
  if (!(rate > 0)) tally_.note("rateZero");
  return kSuccess;
}

Result Registration::actualRate(F64 wanted, F64& actual) {
  if (const Result error = checkRate(wanted)) return error;
  actual = rateOf(divisorsFor(wanted));
  return kSuccess;
}

Result Registration::configure(const RunConfig& config) {
  if (config.trigger > kTriggerPost) return badArgument(kConfigurationFailed);
  if (const Result error = driver_.configure(config)) return error;
  configured_ = true;
  return kSuccess;
}

Result Registration::setDoubleBuffer(bool on) {
  doubleBuffer_ = on;
  return kSuccess;
}

Result Registration::checkStart(const Start& call) {
  if (const Result error = checkInput(call.input, call.range)) return error;
  if (const Result error = checkRate(call.rate)) return error;
  if (call.mode != kAsynchronous) {
    if (call.mode != kSynchronous) return badArgument(kRunNotAllowed);
    if (doubleBuffer_) return badArgument(kDoubleBufferNotAllowed);
    if (driver_.config().trigger != 0) return badArgument(kNotAsynchronous);
  }
  if (!doubleBuffer_ && call.buffer == nullptr) return badArgument(kRunNotAllowed);
  const std::uint64_t reservedWords = std::uint64_t{reservedKibibytes_} * 1024 / sizeof(U16);
  return call.count > reservedWords ? kExceedsReservedMemory : kSuccess;
}

Result Registration::start(const Start& call) {
  if (const Result error = checkStart(call)) return error;
  if (!configured_) tally_.note("runWithoutConfig");
  if (driver_.config().clock == kClockExternal && call.rate != kExternalRate) {
    tally_.note("wrongExternalRate");
  }
  const Result refusal = driver_.start({
      .lastInput = call.input,
      .scan = call.scan,
      .gainCode = call.range - 1,
      .count = call.count,
      .divisors = divisorsFor(call.rate),  // not multiplied by the number of inputs
      .doubleBuffered = doubleBuffer_,
      .asynchronous = call.mode == kAsynchronous,
  });
  if (refusal != kSuccess) return refusal;
  buffer_ = doubleBuffer_ ? nullptr : call.buffer;
  notedHalf_ = halvesLeftByClear_ = 0;
  halfAnnounced_ = false;
  if (call.mode == kAsynchronous) return kSuccess;
  const Result outcome = driver_.awaitEnd();
  fillBuffer();
  return outcome;
}

void Registration::fillBuffer() {
  if (buffer_ != nullptr) std::ranges::copy(driver_.ring().words(), std::exchange(buffer_, {}));
}

Result Registration::checkAsynchronous() {
  if (!driver_.run()) return tally_.refuse("noRun", kNoAsynchronousRun);
  return driver_.run()->asynchronous ? kSuccess : tally_.refuse("noRun", kNotAsynchronous);
}

Result Registration::checkDoubleBuffered() {
  if (!doubleBuffer_) return tally_.refuse("notDoubleBuffered", kDoubleBufferOff);
  if (const Result error = checkAsynchronous()) return error;
  return driver_.run()->doubleBuffered ? kSuccess
                                       : tally_.refuse("notDoubleBuffered", kNotDoubleBuffered);
}

Result Registration::halfReady(Boolean& ready, Boolean& stopped) {
  if (const Result error = checkDoubleBuffered()) return error;
  if (halfAnnounced_) tally_.note("halfReadyBeforeTransfer");
  // The note is replaced whatever the answer.
  notedHalf_ = driver_.ring().dueHalf();
  halfAnnounced_ = driver_.ring().takeReady();
  ready = halfAnnounced_ ? 1 : 0;
  stopped = driver_.running() ? 0 : 1;
  return kSuccess;
}

Result Registration::transfer(U16* half) {
  if (const Result error = checkDoubleBuffered()) return error;
  driver_.ring().copyHalf(notedHalf_, half);
  if (halvesLeftByClear_ > 0) {
    --halvesLeftByClear_;
    notedHalf_ = 1 - notedHalf_;
  } else if (!std::exchange(halfAnnounced_, false)) {
    tally_.note("transferWithNothingReady");
  }
  return kSuccess;
}

Result Registration::overrun(U16 operation, U16* flag) {
  if (operation > 1) return badArgument(kNotSupported);
  if (operation == 1) {
    driver_.ring().clearOverrun();
  } else {
    *flag = driver_.ring().overrun() ? 1 : 0;
  }
  return kSuccess;
}

Result Registration::check(Boolean& stopped, U32& count) {
  if (const Result error = checkAsynchronous()) return error;
  stopped = driver_.running() ? 0 : 1;
  count = driver_.progress();
  if (!driver_.running()) fillBuffer();
  return kSuccess;
}

// Clearing with no run is no misuse: it is the only way to end one that another process left.
Result Registration::clear(U32& count) {
  if (!driver_.run()) return kNoAsynchronousRun;
  driver_.stop();
  count = driver_.progress();
  fillBuffer();
  notedHalf_ = 0;
  halfAnnounced_ = false;
  halvesLeftByClear_ = count > driver_.run()->count / 2 ? 2 : 1;
  return kSuccess;
}

Result Registration::status(U16& status) {
  status = driver_.slot().read(reg::status::kOffset) >> 4 & 0xF;
  return kSuccess;
}

}  // namespace pci9111::standin
