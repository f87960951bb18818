#include "platform/time.h"

#include <algorithm>
#include <list>
#include <system_error>

#include "platform/windows/win32.h"
// It needs the types of the header above.
#include <mmsystem.h>

namespace pci9111::platform {
namespace {

using Clock = std::chrono::steady_clock;
using HundredNanos = std::chrono::duration<LONGLONG, std::ratio<1, 10'000'000>>;

// Even a high-resolution timer takes half a millisecond, which would slow every settling wait.
constexpr std::chrono::microseconds kLongestSpin{150};
// CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, which came with Windows 10 version 1803.
constexpr DWORD kHighResolution = 0x2;

HANDLE checked(HANDLE handle) {
  if (handle != nullptr) return handle;
  throw std::system_error(static_cast<int>(GetLastError()), std::system_category(),
                          "Cannot make a timer");
}

HANDLE makeTimer() {
  HANDLE timer = CreateWaitableTimerExW(nullptr, nullptr, kHighResolution, TIMER_ALL_ACCESS);
  if (timer != nullptr) return timer;
  // An ordinary timer follows the system's tick, which is 15.6 ms unless a program asks for less.
  [[maybe_unused]] static const MMRESULT kFineTick = timeBeginPeriod(1);
  return checked(CreateWaitableTimerW(nullptr, FALSE, nullptr));
}

}  // namespace

// What one thread waits on.
struct Sleeper {
  Handle event{checked(CreateEventW(nullptr, FALSE, FALSE, nullptr))};
  Handle timer{makeTimer()};

  void sleepUntil(Clock::time_point deadline) const {
    const auto now = Clock::now();
    if (deadline <= now) return;
    // A negative time is relative, so a jump of the system clock does not move it.
    const LARGE_INTEGER due{.QuadPart = -std::chrono::ceil<HundredNanos>(deadline - now).count()};
    SetWaitableTimer(timer.get(), &due, 0, nullptr, nullptr, FALSE);
    const HANDLE handles[] = {event.get(), timer.get()};
    WaitForMultipleObjects(2, handles, FALSE, INFINITE);
  }
};

void sleepAtLeast(std::chrono::nanoseconds duration) {
  const auto end = Clock::now() + duration;
  if (duration > kLongestSpin) {
    const Sleeper sleeper;
    while (Clock::now() < end) sleeper.sleepUntil(end);
  }
  while (Clock::now() < end) YieldProcessor();
}

std::chrono::nanoseconds timeSuspended() {
  // The unbiased time leaves out sleep and hibernation. In this order, a delay between the two
  // readings cannot look like a suspension.
  const std::chrono::milliseconds sinceBoot{GetTickCount64()};
  ULONGLONG awake = 0;
  QueryUnbiasedInterruptTime(&awake);
  return sinceBoot - HundredNanos{awake};
}

// Sleepers are kept for the next wait, since the card's thread waits hundreds of times a second.
struct Condition::State {
  std::mutex mutex;
  std::list<Sleeper> waiting;
  std::list<Sleeper> spare;
};

Condition::Condition() : state_(std::make_unique<State>()) {}
Condition::~Condition() = default;

void Condition::notifyAll() noexcept {
  const std::lock_guard guard(state_->mutex);
  for (const Sleeper& sleeper : state_->waiting) SetEvent(sleeper.event.get());
}

void Condition::waitUntil(Lock& lock, Deadline deadline) {
  auto& [mutex, waiting, spare] = *state_;
  std::unique_lock guard(mutex);
  if (spare.empty()) spare.emplace_back();
  const auto sleeper = spare.begin();
  waiting.splice(waiting.end(), spare, sleeper);
  guard.unlock();

  lock.unlock();
  sleeper->sleepUntil(deadline);
  lock.lock();

  guard.lock();
  spare.splice(spare.end(), waiting, sleeper);
}

}  // namespace pci9111::platform
