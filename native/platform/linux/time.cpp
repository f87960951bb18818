#include "platform/time.h"

#include <condition_variable>
#include <ctime>
#include <thread>

namespace pci9111::platform {

void sleepAtLeast(std::chrono::nanoseconds duration) {
  // The scheduler would stretch the wait for one conversion several times over.
  if (duration > std::chrono::microseconds{20}) return std::this_thread::sleep_for(duration);
  const auto end = std::chrono::steady_clock::now() + duration;
  while (std::chrono::steady_clock::now() < end) {
  }
}

std::chrono::nanoseconds timeSuspended() {
  const auto read = [](clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return std::chrono::seconds{time.tv_sec} + std::chrono::nanoseconds{time.tv_nsec};
  };
  // The monotonic clock leaves that time out. In this order, a delay between the two readings
  // cannot pass for a suspension.
  const auto sinceBoot = read(CLOCK_BOOTTIME);
  return sinceBoot - read(CLOCK_MONOTONIC);
}

struct Condition::State {
  std::condition_variable variable;
};

Condition::Condition() : state_(std::make_unique<State>()) {}
Condition::~Condition() = default;

void Condition::notifyAll() noexcept { state_->variable.notify_all(); }

void Condition::waitUntil(Lock& lock, Deadline deadline) {
  // NOLINTNEXTLINE(bugprone-spuriously-wake-up-functions): the caller loops.
  state_->variable.wait_until(lock, deadline);
}

}  // namespace pci9111::platform
