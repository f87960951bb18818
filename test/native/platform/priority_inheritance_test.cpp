#include <gtest/gtest.h>

#include <atomic>
#include <fstream>
#include <string>
#include <thread>

#include "platform/real_time.h"

namespace pci9111::platform {
namespace {

// Field 18 of stat in proc(5): for real-time priority p it is -1 - p.
int priorityInForce() {
  std::ifstream stat("/proc/thread-self/stat");
  std::string field;
  for (int number = 1; number <= 18; ++number) stat >> field;
  return std::stoi(field);
}

TEST(PriorityInheritance, TheHolderRunsAtThePriorityOfAWaitingRealTimeThread) {
  std::mutex mutex;
  const PriorityInheritance inheritance{mutex};
  std::atomic<bool> refused = false;
  std::unique_lock held(mutex);
  std::thread waiter([&] {
    refused = takeRealTimePriority(1).has_value();
    const std::lock_guard lock(mutex);
  });
  for (int tries = 0; tries < 20'000 && !refused && priorityInForce() != -2; ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds{1});
  }
  const int whileHolding = priorityInForce();
  held.unlock();
  waiter.join();
  if (refused) GTEST_SKIP() << "Real-time priority is not granted here.";
  EXPECT_EQ(whileHolding, -2);
}

}  // namespace
}  // namespace pci9111::platform
