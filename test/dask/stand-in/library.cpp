#include "dask/stand-in/library.h"

#include <algorithm>

#include "dask/stand-in/system.h"

namespace pci9111::standin {

Library::Library(const Options& options, const Clock& clock) : options_(options) {
  for (const CardOptions& card : options.cards) {
    drivers_.push_back(std::make_unique<Driver>(options, card, clock, tally_));
  }
}

I16 Library::call(const char* function, const std::function<I16()>& body) {
  // The real library is not known to be safe for that, even on two different cards.
  if (callers_++ != 0) tally_.note("concurrentCalls");
  const std::lock_guard lock(mutex_);
  for (const auto& each : drivers_) each->catchUp();
  beforeCall();
  const I16 fault = takeFault(function);
  const I16 result = fault != 0 ? fault : body();
  for (const auto& each : drivers_) each->slot().reportMisuse(tally_);
  afterCall();
  --callers_;
  return result;
}

I16 Library::takeFault(const char* function) {
  Function& entry = functions_[function];
  ++entry.calls;
  if (entry.faultsLeft == 0) return 0;
  if (entry.faultsLeft != kAlways) --entry.faultsLeft;
  return static_cast<I16>(entry.faultCode);
}

void Library::failCall(const std::string& function, int code, int times) {
  const std::lock_guard lock(mutex_);
  functions_[function].faultCode = code;
  functions_[function].faultsLeft = times;
}

std::uint64_t Library::calls(const std::string& function) {
  const std::lock_guard lock(mutex_);
  return functions_[function].calls;
}

// Both models share one device name, so the index counts them together and the type goes unchecked.
// The driver does not notice that a card has left the bus.
I16 Library::registerCard(U16 type, U16 index) {
  if (type != kTypeDg && type != kTypeHr) return tally_.refuse("badArgument", kUnknownCardType);
  const auto vacant = std::ranges::find_if(registrations_, [](const auto& id) { return !id; });
  if (vacant == registrations_.end()) return kTooManyCards;
  takeSignals();
  if (!options_.driver || index >= cardCount()) return kCannotOpenDriver;
  beforeOpening(index);
  driver(index).open();
  vacant->emplace(driver(index), tally_, type, index, options_.reservedKibibytes);
  return static_cast<I16>(vacant - registrations_.begin());
}

Result Library::release(U16 id) {
  const Result result = withCard(id, [this](Registration& card) {
    if (card.driver().running()) tally_.note("releaseDuringRun");
    card.driver().close();
    return kSuccess;
  });
  if (result == kSuccess) registrations_[id].reset();
  return result;
}

Result Library::withCard(U16 id, const std::function<Result(Registration&)>& action) {
  if (id >= kCardIds) return tally_.refuse("unregisteredCard", kIdTooHigh);
  if (!registrations_[id]) return tally_.refuse("unregisteredCard", kNotRegistered);
  return action(*registrations_[id]);
}

}  // namespace pci9111::standin
