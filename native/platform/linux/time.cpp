#include "platform/time.h"

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <cstdint>
#include <ctime>
#include <thread>

namespace pci9111::platform {

void sleepAtLeast(std::chrono::nanoseconds duration) {
  // Short waits spin, since the scheduler would stretch one conversion's wait several times over.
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
  // The monotonic clock leaves suspended time out. In this order, a delay between the two readings
  // cannot look like a suspension.
  const auto sinceBoot = read(CLOCK_BOOTTIME);
  return sinceBoot - read(CLOCK_MONOTONIC);
}

// The library's condition variable makes a second system call after every wait, to release the
// mutex. A card's thread waits a thousand times a second.
struct Condition::State {
  std::atomic<std::uint32_t> notifications = 0;
  std::atomic<int> waiters = 0;

  void futex(int operation, std::uint32_t value, const timespec* deadline) noexcept {
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-vararg): the C library has no wrapper.
    syscall(SYS_futex, &notifications, operation, value, deadline, nullptr, FUTEX_BITSET_MATCH_ANY);
  }
};

Condition::Condition() : state_(std::make_unique<State>()) {}
Condition::~Condition() = default;

void Condition::notifyAll() noexcept {
  ++state_->notifications;
  if (state_->waiters > 0) state_->futex(FUTEX_WAKE_PRIVATE, INT_MAX, nullptr);
}

void Condition::waitUntil(Lock& lock, Deadline deadline) {
  const auto sinceBoot = std::max(deadline, Deadline{}).time_since_epoch();
  const auto seconds = std::chrono::floor<std::chrono::seconds>(sinceBoot);
  const timespec until{.tv_sec = seconds.count(),
                       .tv_nsec = std::chrono::nanoseconds{sinceBoot - seconds}.count()};
  ++state_->waiters;
  // The kernel does not wait if a notification has come since this reading.
  const std::uint32_t seen = state_->notifications;
  lock.unlock();
  state_->futex(FUTEX_WAIT_BITSET_PRIVATE, seen, &until);
  --state_->waiters;
  lock.lock();
}

}  // namespace pci9111::platform
