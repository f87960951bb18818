#include "platform/machine_lock.h"

#include <gtest/gtest.h>

#include <chrono>
#include <thread>

namespace pci9111::platform {
namespace {

// Another run of these tests may be going on.
std::string unusedLockName() {
  return "pci9111-test-" +
         std::to_string(std::chrono::steady_clock::now().time_since_epoch().count());
}

TEST(MachineLock, HasOneHolderUntilThatLetsGo) {
  const std::string name = unusedLockName();
  auto held = MachineLock::take(name);
  ASSERT_NE(held, nullptr);
  EXPECT_EQ(MachineLock::take(name), nullptr);
  std::thread([&] { EXPECT_EQ(MachineLock::take(name), nullptr); }).join();
  held.reset();
  EXPECT_NE(MachineLock::take(name), nullptr);
}

TEST(MachineLock, ANameThatStartsWithAnotherIsALockOfItsOwn) {
  const std::string name = unusedLockName();
  const auto first = MachineLock::take(name + "-1");
  EXPECT_NE(first, nullptr);
  EXPECT_NE(MachineLock::take(name + "-10"), nullptr);
}

}  // namespace
}  // namespace pci9111::platform
