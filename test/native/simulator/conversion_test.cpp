#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "bench.h"

namespace pci9111::sim {
namespace {

std::vector<int> ramp(int first, int length) {
  std::vector<int> words(length);
  std::iota(words.begin(), words.end(), first);
  return words;
}

// The counter signal on input 0 at 100 kHz. It returns 2 µs before the first trigger, so that each
// further 10 µs starts one conversion and leaves it just finished.
Bench running(Timing timing = Timing::kManual, int interruptControl = 0, int mode = 0x02) {
  Bench bench({.timing = timing});
  bench.countOn(0);
  bench.out8(0x0C, interruptControl);
  bench.out8(0x0A, mode);
  bench.startPacer();
  bench.waitUs(8);
  return bench;
}

TEST(SimulatedConversion, TakesEightMicrosecondsAndIgnoresTriggersMeanwhile) {
  Bench bench;
  EXPECT_EQ(bench.flags(), 0xE);
  bench.out8(0x0E, 0);
  bench.waitUs(7);
  EXPECT_EQ(bench.flags(), 0x6);
  bench.out8(0x0E, 0);
  bench.waitUs(1);
  EXPECT_EQ(bench.flags(), 0xF);
  bench.waitUs(20);
  EXPECT_EQ(bench.drain().size(), 1U);
}

TEST(SimulatedConversion, TheFlagsFallAt512And1024AndAFullFifoDropsNewWords) {
  Bench bench = running();
  bench.waitUs(5110);
  EXPECT_EQ(bench.flags(), 0xF);
  bench.waitUs(10);
  EXPECT_EQ(bench.flags(), 0xD);
  bench.waitUs(5110);
  EXPECT_EQ(bench.flags(), 0xD);
  bench.waitUs(10);
  EXPECT_EQ(bench.flags(), 0x9);
  bench.waitUs(60);
  EXPECT_EQ(bench.drain(), ramp(0, 1024));
  bench.waitUs(10);
  EXPECT_EQ(bench.drain(), ramp(1030, 1));
}

TEST(SimulatedConversion, ElasticTimingQueuesTheExcessAndInterruptsForEachHalf) {
  Bench bench = running(Timing::kElastic, 0x01);
  bench.setIntcsr(0x53);
  bench.waitUs(30'000);
  EXPECT_EQ(bench.flags(), 0xD);
  int next = 0;
  for (; bench.board.interrupting(); bench.out8(0x48, 0)) {
    for (int n = 0; n < 512; ++n) ASSERT_EQ(bench.in16(0x00), next++);
  }
  EXPECT_EQ(bench.drain(), ramp(2560, 440));
}

TEST(SimulatedConversion, AnElasticQueueThatOverflowsSaysSoUntilItIsReset) {
  Bench bench = running(Timing::kElastic);
  bench.waitUs(61'000'000);
  bench.in16(0x00);
  EXPECT_EQ(bench.flags(), 0x9);
}

TEST(SimulatedConversion, AnInjectedOverrunLastsUntilTheFifoIsReset) {
  Bench bench = running(Timing::kElastic, 0x01);
  bench.waitUs(30);
  bench.board.overrun();
  bench.waitUs(20);
  EXPECT_EQ(bench.activeInterrupts() & 0x04, 0x04U);
  EXPECT_EQ(bench.drain(), ramp(0, 3));
  EXPECT_EQ(bench.flags() & 0x4, 0);
  bench.out8(0x0C, 0x04);
  bench.waitUs(10);
  EXPECT_EQ(bench.flags(), 0xE);
  bench.out8(0x0C, 0x00);
  bench.waitUs(20);
  EXPECT_EQ(bench.drain(), ramp(6, 2));
}

TEST(SimulatedConversion, AScanRunsFromZeroToTheLastChannelAndOnlyAscanRewindsIt) {
  Bench bench({.bits = 12});
  bench.out8(0x06, 2);
  bench.waitUs(100);
  bench.out8(0x0A, 0x03);
  bench.startPacer();
  bench.waitUs(48);
  EXPECT_EQ(bench.drain(), (std::vector{0, 1, 2, 0}));
  bench.out8(0x0C, 0x04);
  bench.out8(0x0C, 0x00);
  EXPECT_EQ(bench.in8(0x06), 0x12);
  bench.out8(0x0A, 0x00);
  EXPECT_EQ(bench.in8(0x06), 0x02);
  EXPECT_EQ(bench.board.misuse().total(), 0U);
}

TEST(SimulatedConversion, ThePacerDividesTwoMegahertzInModesTwoAndThree) {
  for (const int mode : {2, 3}) {
    Bench bench;
    bench.out8(0x0A, 0x02);
    bench.load(2, mode, 125);
    bench.load(1, mode, 33);
    bench.waitUs(33 * 125 * 1000 / 2);
    EXPECT_NEAR(static_cast<double>(bench.drain().size()), 1000, 1) << "mode " << mode;
  }
}

TEST(SimulatedConversion, ThePacerFollowsAFastOrSlowCrystal) {
  for (const double ppm : {200.0, -200.0}) {
    Bench bench({.clockErrorPpm = ppm});
    bench.out8(0x0A, 0x02);
    bench.startPacer();
    bench.waitUs(1'000'000);
    EXPECT_NEAR(static_cast<double>(bench.drain().size()), 100'000 + ppm / 10, 2);
    EXPECT_EQ(bench.board.misuse().total(), 0U);
  }
}

TEST(SimulatedConversion, TheExternalPinShutsOffTheOtherTriggers) {
  Bench bench = running(Timing::kManual, 0, 0x06);
  bench.out8(0x0E, 0);
  bench.waitUs(100);
  bench.board.pulseExternal();
  bench.waitUs(10);
  EXPECT_EQ(bench.drain(), ramp(0, 1));
  bench.board.setExternalClock(1000);
  bench.waitUs(50'010);
  EXPECT_EQ(bench.drain(), ramp(1, 50));
}

TEST(SimulatedConversion, PostTriggerConvertsNothingUntilPinTwelveFalls) {
  Bench bench = running(Timing::kManual, 0, 0x12);
  bench.waitUs(1000);
  EXPECT_EQ(bench.in8(0x0C) & 2, 0);
  bench.board.pulseTrigger();
  bench.waitUs(50);
  EXPECT_EQ(bench.drain(), ramp(0, 5));
  bench.out8(0x0A, 0x00);
  EXPECT_EQ(bench.in8(0x0C) & 2, 2);
  bench.out8(0x0A, 0x20);
  EXPECT_EQ(bench.in8(0x0C) & 2, 0);
}

TEST(SimulatedConversion, ABoardWithoutPostTriggerConvertsAtOnce) {
  Bench bench({.revision = 1, .timing = Timing::kManual});
  bench.countOn(0);
  bench.out8(0x0A, 0x12);
  bench.startPacer();
  bench.waitUs(58);
  EXPECT_EQ(bench.drain(), ramp(0, 5));
}

TEST(SimulatedConversion, BeforeBoardB2TheTriggerFlagTellsNothing) {
  Bench bench({.revision = 2, .timing = Timing::kManual});
  bench.out8(0x0A, 0x10);
  const int before = bench.in8(0x0C);
  bench.board.pulseTrigger();
  EXPECT_EQ(bench.in8(0x0C), before);
}

TEST(SimulatedConversion, PreTriggerStopsNConversionsAfterPinTwelveFalls) {
  for (const int after : {1, 2, 700}) {
    Bench bench = running(Timing::kManual, 0x08, 0x0A);
    bench.load(0, 0, after);
    bench.waitUs(2000);
    EXPECT_EQ(bench.activeInterrupts() & 0x20, 0U);
    bench.board.pulseTrigger();
    bench.waitUs(20'000);
    EXPECT_EQ(bench.drain(), ramp(0, 200 + after));
    EXPECT_EQ(bench.activeInterrupts() & 0x20, 0x20U);
    bench.out8(0x46, 0xC2);
    EXPECT_EQ(bench.in8(0x40), 0xB0);
    EXPECT_EQ(bench.in8(0x40) | bench.in8(0x40), 0);
  }
}

TEST(SimulatedInterrupts, LatchWhateverTheBridgeSaysAndShareOneClear) {
  Bench bench = running();
  bench.setIntcsr(0x12);
  bench.waitUs(10);
  EXPECT_EQ(bench.activeInterrupts(), 0x24U);
  for (const int masked : {0x1B, 0x52}) {
    bench.setIntcsr(masked);
    EXPECT_FALSE(bench.board.interrupting());
  }
  bench.setIntcsr(0x53);
  bench.drain();
  EXPECT_TRUE(bench.board.interrupting());
  bench.out8(0x48, 0);
  EXPECT_EQ(bench.activeInterrupts(), 0U);
  EXPECT_FALSE(bench.board.interrupting());
}

TEST(SimulatedInterrupts, AFifoLeftHalfFullRaisesNothingFurther) {
  Bench bench = running(Timing::kStrict, 0x03);
  bench.waitUs(5110);
  EXPECT_EQ(bench.activeInterrupts(), 0U);
  bench.waitUs(10);
  EXPECT_EQ(bench.activeInterrupts(), 0x04U);
  bench.out8(0x48, 0);
  bench.waitUs(1000);
  bench.board.pulseExternal();
  EXPECT_EQ(bench.activeInterrupts(), 0x20U);
}

// Whatever a driver might do to a running card.
void meddle(Bench& bench, int action, int value) {
  constexpr std::array kModes{0x02, 0x03, 0x04, 0x00, 0x0A, 0x12};
  if (action == 0) bench.out8(0x0A, kModes.at(value % 6));
  if (action == 1) bench.out8(0x0C, value % 16);
  if (action == 2)
    bench.load(value % 3, value % 5 == 0 ? value / 8 % 6 : 2 + value % 2, value % 9 + 2);
  if (action == 3) bench.board.setExternalClock(value % 3 * 40'000);
  if (action == 4) bench.board.pulseTrigger();
  if (action == 5) bench.setIntcsr(0x52 | (value & 0x09));
  bench.out8(0x48, 0);
}

std::vector<int> observe(Bench& bench) {
  std::vector<int> seen = bench.drain();
  bench.out8(0x46, 0xCE);
  for (int byte = 0; byte < 9; ++byte) seen.push_back(bench.in8(0x40 + byte / 3 * 2));
  for (const std::uint32_t offset : {0x06, 0x08, 0x0C}) seen.push_back(bench.in8(offset));
  seen.push_back(static_cast<int>(bench.activeInterrupts()));
  return seen;
}

TEST(SimulatedConversion, OneLeapEqualsClockByClockAndNoInterruptComesBeforeItsForecast) {
  std::mt19937 random(144);
  Bench leaping = running();
  Bench stepping = running();
  Signal wave;
  wave.kind = Signal::Kind::kSine;
  wave.amplitude = 5;
  wave.frequencyHz = 700;
  wave.noiseVolts = 0.1;
  for (Bench* bench : {&leaping, &stepping}) {
    for (const int input : {1, 2}) bench->board.analog().setSignal(input, wave);
    bench->board.analog().hold(3, -1);
    bench->out8(0x06, 4);
  }
  std::size_t words = 0;
  int forecasts = 0;
  for (int round = 0; round < 3000; ++round) {
    const auto action = static_cast<int>(random() % 7);
    const auto value = static_cast<int>(random() % 1000);
    meddle(leaping, action, value);
    meddle(stepping, action, value);
    const std::int64_t forecast = leaping.board.earliestInterrupt();
    leaping.waitUs(static_cast<std::int64_t>(random() % (round % 20 == 0 ? 12'000 : 200)));
    while (stepping.now < leaping.now) {
      stepping.board.advanceTo(stepping.now += 500);
      ASSERT_FALSE(stepping.board.interrupting() && stepping.now < forecast) << "round " << round;
      if (stepping.now == forecast && stepping.board.interrupting()) ++forecasts;
      if (random() % 4 == 0) stepping.out8(0x46, 0xF0);  // Latches nothing, but syncs the 8254.
    }
    const std::vector<int> seen = observe(leaping);
    ASSERT_EQ(seen, observe(stepping)) << "round " << round;
    for (const Misuse kind : {Misuse::kTriggerTooSoon, Misuse::kUnsettledConversion}) {
      ASSERT_EQ(leaping.board.misuse()[kind], stepping.board.misuse()[kind]) << "round " << round;
    }
    words += seen.size() - 13;
  }
  EXPECT_GT(words, 5000U);
  EXPECT_GT(forecasts, 200);
}

TEST(SimulatedTimers, TicksFallWhereTwoChainedCountersPutThem) {
  std::mt19937 random(2);
  Timers timers;
  std::array<Counter8254, 3> chained;
  std::int64_t clock = 0;
  int ticks = 0;
  for (int round = 0; round < 5000; ++round) {
    const auto index = static_cast<int>(1 + random() % 2);
    if (round < 20 || random() % 2 == 0) {
      const auto control = static_cast<std::uint8_t>(0x10 | (random() % 8) << 1);
      timers.writeControl(index << 6 | control, clock * 500);
      chained.at(index).program(control);
    }
    const auto count = static_cast<std::uint8_t>(2 + random() % 6);
    timers.writeCount(index, count, clock * 500);
    chained.at(index).write(count);
    for (auto left = random() % 150; left > 0; --left) {
      ++clock;
      const bool ticked = chained[1].clock() && chained[2].clock();
      ASSERT_EQ(timers.nextTick() == clock * 500, ticked) << "round " << round;
      if (ticked) timers.takeTick();
      ticks += ticked ? 1 : 0;
    }
  }
  EXPECT_GT(ticks, 1000);
}

}  // namespace
}  // namespace pci9111::sim
