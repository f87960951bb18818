#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "dask/stand-in/registration.h"

namespace pci9111::standin {

// The library as one process has it: its card IDs, and what surrounds every call.
class Library {
 public:
  Library(const Options& options, const Clock& clock);
  virtual ~Library() = default;

  // Makes the call of that exported function, one at a time, with the cards brought up to date.
  I16 call(const char* function, const std::function<I16()>& body);

  // For the body of a call.
  I16 registerCard(U16 type, U16 index);
  Result release(U16 id);
  Result withCard(U16 id, const std::function<Result(Registration&)>& action);
  Tally& tally() { return tally_; }

  // For a test, between calls.
  template <typename Action>
  decltype(auto) inspect(int index, Action&& action) {
    const std::lock_guard lock(mutex_);
    driver(index).catchUp();
    return action(driver(index));
  }
  void failCall(const std::string& function, int code, int times);
  std::uint64_t calls(const std::string& function);

 protected:
  // Within each call: after the cards have caught up, before one is opened, and at its end.
  virtual void beforeCall() {}
  virtual void beforeOpening(int /*index*/) {}
  virtual void afterCall() {}

  [[nodiscard]] int cardCount() const { return static_cast<int>(drivers_.size()); }
  Driver& driver(int index) { return *drivers_.at(index); }

 private:
  struct Function {
    std::uint64_t calls = 0;
    int faultCode = 0;
    int faultsLeft = 0;
  };

  I16 takeFault(const char* function);

  const Options options_;
  Tally tally_;
  std::atomic<int> callers_ = 0;
  std::recursive_mutex mutex_;
  std::vector<std::unique_ptr<Driver>> drivers_;
  std::array<std::optional<Registration>, kCardIds> registrations_;
  std::map<std::string, Function> functions_;
};

// The one behind the exported functions, or null. The linked and the loaded stand-in each define
// it.
Library* presentLibrary();

}  // namespace pci9111::standin
