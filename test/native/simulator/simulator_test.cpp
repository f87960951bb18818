#include "simulator/simulator.h"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "card/error.h"

namespace pci9111::sim {
namespace {

using namespace std::chrono_literals;
using Wake = Timebase::Wake;

std::shared_ptr<Simulator> make(Timing timing) {
  return std::make_shared<Simulator>(Options{.timing = timing});
}

// 100 kHz, with INT1 at half full.
void startPacer(RegisterBus& bus) {
  bus.write8(Region::Bridge, 0x4C, 0x53);
  bus.write8(Region::Base, 0x0C, 0x01);
  bus.write8(Region::Base, 0x0A, 0x02);
  bus.write8(Region::Base, 0x46, 0x94);
  bus.write8(Region::Base, 0x44, 10);
  bus.write8(Region::Base, 0x46, 0x54);
  bus.write8(Region::Base, 0x42, 2);
}

TEST(Simulator, AWaitUnderManualTimeEndsExactlyAtTheInterruptOrTheDeadline) {
  const auto simulator = make(Timing::kManual);
  const auto bus = simulator->openBus();
  simulator->allow(1h);
  const Instant start = bus->now();
  startPacer(*bus);
  EXPECT_EQ(bus->waitUntil(start + 1ms), Wake::Deadline);
  EXPECT_EQ(bus->now() - start, 1ms);
  EXPECT_EQ(bus->waitUntil(Instant::max()), Wake::Interrupt);
  EXPECT_EQ(bus->now() - start, 5128us);
}

TEST(Simulator, ABusWithoutInterruptsSleepsThroughThem) {
  const auto simulator = make(Timing::kManual);
  const auto bus = simulator->openBus(false);
  simulator->allow(1h);
  startPacer(*bus);
  EXPECT_EQ(bus->waitUntil(bus->now() + 8ms), Wake::Deadline);
}

TEST(Simulator, IsIdleOnlyOnceTheTimeAllowedIsUsedUp) {
  const auto simulator = make(Timing::kManual);
  const auto bus = simulator->openBus();
  std::atomic<int> polls = 0;
  std::thread owner([&] {
    while (bus->waitUntil(bus->now() + 1ms) != Wake::Woken) ++polls;
  });
  for (const int expected : {50, 100}) {
    simulator->allow(50ms);
    while (!simulator->idle()) std::this_thread::sleep_for(1ms);
    EXPECT_EQ(polls, expected);
  }
  bus->wake();
  owner.join();
}

TEST(Simulator, InRealTimeAWaitEndsForThePacerForAPinAndForWake) {
  const auto simulator = make(Timing::kElastic);
  const auto bus = simulator->openBus();
  const Instant start = bus->now();
  startPacer(*bus);
  EXPECT_EQ(bus->waitUntil(Instant::max()), Wake::Interrupt);
  EXPECT_GE(bus->now() - start, 5120us);

  bus->write8(Region::Base, 0x0A, 0x00);
  bus->write8(Region::Base, 0x0C, 0x02);
  bus->write8(Region::Bridge, 0x4C, 0x5A);
  bus->write8(Region::Base, 0x48, 0);
  bus->wake();
  EXPECT_EQ(bus->waitUntil(Instant::max()), Wake::Woken);
  const std::jthread world([&] { simulator->with([](Board& board) { board.pulseExternal(); }); });
  EXPECT_EQ(bus->waitUntil(Instant::max()), Wake::Interrupt);
}

TEST(Simulator, HasOneOwnerAndABusDoesNotSurviveUnplugging) {
  const auto simulator = make(Timing::kManual);
  auto bus = simulator->openBus();
  EXPECT_THROW(simulator->openBus(), CardError);
  simulator->with([](Board& board) { board.setUnplugged(true); });
  simulator->with([](Board& board) { board.setUnplugged(false); });
  EXPECT_EQ(bus->read16(Region::Base, 0x02), 0xFFFF);
  bus.reset();
  EXPECT_EQ(simulator->openBus()->read16(Region::Base, 0x02), 0);
  simulator->with([](Board& board) { board.setUnplugged(true); });
  EXPECT_THROW(simulator->openBus(), CardError);
}

}  // namespace
}  // namespace pci9111::sim
