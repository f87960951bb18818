// Like machine_lock_test.cpp and shared_library_test.cpp, this also runs under Wine.
#include "platform/time.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <thread>
#include <vector>

namespace pci9111::platform {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

TEST(Waiting, NoSleepEndsEarly) {
  for (const auto duration : {10us, 100us, 200us, 900us, 1900us}) {
    for (int repeat = 0; repeat < 20; ++repeat) {
      const auto start = Clock::now();
      sleepAtLeast(duration);
      ASSERT_GE(Clock::now() - start, duration);
    }
  }
}

TEST(Waiting, AConditionThatNeverComesTrueIsGivenUpAtItsDeadline) {
  std::mutex mutex;
  Condition condition;
  std::unique_lock lock(mutex);
  for (const auto patience : {-1000us, 0us, 300us, 5000us}) {
    const auto deadline = Clock::now() + patience;
    EXPECT_FALSE(condition.waitUntil(lock, deadline, [] { return false; }));
    EXPECT_GE(Clock::now(), deadline);
    EXPECT_TRUE(lock.owns_lock());
  }
}

TEST(Waiting, NoNotificationIsLostAmongThreadsThatTakeTurns) {
  constexpr int kThreads = 3;
  constexpr int kTurns = 900;
  std::mutex mutex;
  Condition condition;
  int turn = 0;
  std::vector<std::thread> threads;
  for (int first = 0; first < kThreads; ++first) {
    threads.emplace_back([&, first] {
      for (int own = first; own < kTurns; own += kThreads) {
        std::unique_lock lock(mutex);
        // A lost notification would leave every thread waiting here.
        condition.wait(lock, [&] { return turn == own; });
        ++turn;
        condition.notifyAll();
      }
    });
  }
  for (auto& thread : threads) thread.join();
  EXPECT_EQ(turn, kTurns);
}

TEST(Waiting, ASleepingThreadIsNoSuspendedPc) {
  // A delay within a reading makes it less, so the first is the greatest of several.
  const auto before = std::max({timeSuspended(), timeSuspended(), timeSuspended()});
  sleepAtLeast(1200ms);
  EXPECT_LT(timeSuspended() - before, 1s);
}

}  // namespace
}  // namespace pci9111::platform
