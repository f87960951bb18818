#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "card/priority_inheritance.h"
#include "card/timebase.h"

namespace pci9111 {

// Real time with no interrupts, added to `Base`: Timebase itself, or RegisterBus.
template <class Base = Timebase>
class SystemTimebase : public Base {
 public:
  Instant now() override { return std::chrono::steady_clock::now(); }

  void sleepFor(Nanos duration) override {
    // The scheduler would stretch the wait for one conversion several times over.
    if (duration > std::chrono::microseconds{20}) return std::this_thread::sleep_for(duration);
    for (const Instant end = now() + duration; now() < end;) {
    }
  }

  Timebase::Wake waitUntil(Instant deadline) override {
    std::unique_lock lock(mutex_);
    changed_.wait_until(lock, deadline, [this] { return woken_; });
    return std::exchange(woken_, false) ? Timebase::Wake::Woken : Timebase::Wake::Deadline;
  }

  void wake() noexcept override {
    const std::lock_guard lock(mutex_);
    woken_ = true;
    changed_.notify_one();
  }

 private:
  std::mutex mutex_;
  PriorityInheritance inheritance_{mutex_};
  std::condition_variable changed_;
  bool woken_ = false;
};

}  // namespace pci9111
