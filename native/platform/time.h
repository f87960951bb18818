// Waiting by the monotonic clock. MinGW's standard library rounds a sleep down to whole
// milliseconds, and times a condition variable by the system clock, which may be set back.
#pragma once

#include <chrono>
#include <memory>
#include <mutex>

namespace pci9111::platform {

// Never returns early. A wait too short for the system's timers keeps the processor busy.
void sleepAtLeast(std::chrono::nanoseconds duration);

// How long the PC has been suspended since it booted, to within a few hundredths of a second.
std::chrono::nanoseconds timeSuspended();

// A condition variable. A wait without `done` may return early.
class Condition {
 public:
  using Lock = std::unique_lock<std::mutex>;
  using Deadline = std::chrono::steady_clock::time_point;

  Condition();
  ~Condition();
  Condition(const Condition&) = delete;
  Condition& operator=(const Condition&) = delete;

  void notifyAll() noexcept;
  void waitUntil(Lock& lock, Deadline deadline);

  // Returns whether `done` came true in time.
  template <typename Predicate>
  bool waitUntil(Lock& lock, Deadline deadline, Predicate done) {
    while (!done()) {
      if (std::chrono::steady_clock::now() >= deadline) return false;
      waitUntil(lock, deadline);
    }
    return true;
  }

  template <typename Predicate>
  bool waitFor(Lock& lock, std::chrono::nanoseconds patience, Predicate done) {
    return waitUntil(lock, std::chrono::steady_clock::now() + patience, done);
  }

  void wait(Lock& lock) { waitUntil(lock, Deadline::max()); }

  template <typename Predicate>
  void wait(Lock& lock, Predicate done) {
    waitUntil(lock, Deadline::max(), done);
  }

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pci9111::platform
