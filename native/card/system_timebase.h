#pragma once

#include <mutex>
#include <utility>

#include "card/timebase.h"
#include "platform/real_time.h"
#include "platform/time.h"

namespace pci9111 {

// Real time with no interrupts, added to `Base`: Timebase itself, or RegisterBus.
template <class Base = Timebase>
class SystemTimebase : public Base {
 public:
  Instant now() override { return std::chrono::steady_clock::now(); }

  void sleepFor(Nanos duration) override { platform::sleepAtLeast(duration); }

  Timebase::Wake waitUntil(Instant deadline) override {
    std::unique_lock lock(mutex_);
    changed_.waitUntil(lock, deadline, [this] { return woken_; });
    return std::exchange(woken_, false) ? Timebase::Wake::Woken : Timebase::Wake::Deadline;
  }

  void wake() noexcept override {
    const std::lock_guard lock(mutex_);
    woken_ = true;
    changed_.notifyAll();
  }

 private:
  std::mutex mutex_;
  platform::PriorityInheritance inheritance_{mutex_};
  platform::Condition changed_;
  bool woken_ = false;
};

}  // namespace pci9111
