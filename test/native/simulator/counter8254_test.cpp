#include "simulator/counter8254.h"

#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

namespace pci9111::sim {
namespace {

constexpr std::uint8_t kLowOnly = 0x10;
constexpr std::uint8_t kHighOnly = 0x20;
constexpr std::uint8_t kBothBytes = 0x30;

void writeWord(Counter8254& counter, int word) {
  counter.write(word & 0xFF);
  counter.write(word >> 8);
}

int readWord(Counter8254& counter) {
  const int low = counter.read();
  return counter.read() << 8 | low;
}

Counter8254 started(int mode, int count, bool bcd = false) {
  Counter8254 counter;
  counter.program(kBothBytes | mode << 1 | (bcd ? 1 : 0));
  writeWord(counter, count);
  return counter;
}

void trigger(Counter8254& counter) {
  counter.setGate(false);
  counter.setGate(true);
}

// OUT after each pulse, drawn as a timing diagram.
std::string wave(Counter8254& counter, int pulses) {
  std::string drawn;
  for (int pulse = 0; pulse < pulses; ++pulse) {
    counter.clock();
    drawn += counter.out() ? '-' : '_';
  }
  return drawn;
}

std::vector<int> counts(Counter8254 counter, int pulses) {
  std::vector<int> seen;
  for (int pulse = 0; pulse < pulses; ++pulse) {
    counter.clock();
    seen.push_back(readWord(counter));
  }
  return seen;
}

// OUT after the k-th pulse since the count was written or triggered, from the data sheet's text.
bool expectedOut(int mode, std::int64_t count, std::int64_t k) {
  if (mode <= 1) return k >= count + 1;
  if (mode == 2) return k % count != 0;
  if (mode == 3) return (k - 1) % count < (count + 1) / 2;
  return k != count + 1;
}

TEST(Counter8254, OutFollowsTheDataSheetForAnyModeAndCount) {
  std::mt19937 random(8254);
  for (int round = 0; round < 240; ++round) {
    const int mode = round % 6;
    const bool bcd = random() % 2 == 0;
    const int modulus = bcd ? 10'000 : 65'536;
    const int count = round < 12 ? modulus : 2 + static_cast<int>(random() % 300);
    SCOPED_TRACE(testing::Message() << "mode " << mode << " count " << count << " bcd " << bcd);
    const int written = bcd ? std::stoi(std::to_string(count % modulus), nullptr, 16) : count;
    Counter8254 counter = started(mode, written & 0xFFFF, bcd);
    ASSERT_EQ(counter.out(), mode != 0);
    if (mode == 1 || mode == 5) {
      ASSERT_EQ(wave(counter, 3), "---");
      trigger(counter);
    }
    // Past a whole wrap in the first rounds, where a one-off mode must not fire again.
    for (int k = 1; k <= 2 * count + 5; ++k) {
      counter.clock();
      ASSERT_EQ(counter.out(), expectedOut(mode, count, k)) << "pulse " << k;
    }
  }
}

TEST(Counter8254, CountsAsTheDataSheetDraws) {
  using Counts = std::vector<int>;
  EXPECT_EQ(counts(started(0, 3), 6), (Counts{3, 2, 1, 0, 0xFFFF, 0xFFFE}));
  EXPECT_EQ(counts(started(2, 3), 6), (Counts{3, 2, 1, 3, 2, 1}));
  EXPECT_EQ(counts(started(3, 4), 6), (Counts{4, 2, 4, 2, 4, 2}));
  EXPECT_EQ(counts(started(3, 5), 7), (Counts{4, 2, 0, 4, 2, 4, 2}));
  EXPECT_EQ(counts(started(0, 0), 2), (Counts{0, 0xFFFF}));
  EXPECT_EQ(counts(started(4, 1, true), 4), (Counts{1, 0, 0x9999, 0x9998}));
  EXPECT_EQ(counts(started(0, 0x1001, true), 3), (Counts{0x1001, 0x1000, 0x0999}));
}

TEST(Counter8254, ModesSixAndSevenActAsTwoAndThree) {
  Counter8254 six = started(6, 3);
  Counter8254 seven = started(7, 4);
  EXPECT_EQ(wave(six, 6), "--_--_");
  EXPECT_EQ(wave(seven, 6), "--__--");
}

TEST(Counter8254, ALowGatePausesModesZeroAndFourButStillLoads) {
  for (const int mode : {0, 4}) {
    Counter8254 counter = started(mode, 2);
    counter.setGate(false);
    EXPECT_EQ(counts(counter, 3), (std::vector{2, 2, 2}));
    counter.run(3);
    counter.setGate(true);
    EXPECT_EQ(wave(counter, 3), mode == 0 ? "_--" : "-_-");
  }
}

TEST(Counter8254, ALowGateForcesOutHighInThePeriodicModesAndARiseReloads) {
  for (const int mode : {2, 3}) {
    Counter8254 counter = started(mode, 4);
    counter.run(4);
    ASSERT_FALSE(counter.out());
    counter.setGate(false);
    EXPECT_TRUE(counter.out());
    EXPECT_EQ(wave(counter, 5), "-----");
    counter.setGate(true);
    EXPECT_EQ(wave(counter, 5), mode == 2 ? "---_-" : "--__-");
  }
}

TEST(Counter8254, ANewCountWaitsForTheNextTriggerInModesOneAndFive) {
  for (const int mode : {1, 5}) {
    Counter8254 counter = started(mode, 2);
    trigger(counter);
    counter.clock();
    writeWord(counter, 4);
    counter.setGate(false);
    EXPECT_EQ(wave(counter, 3), mode == 1 ? "_--" : "-_-");
    trigger(counter);
    counter.run(3);
    trigger(counter);
    EXPECT_EQ(wave(counter, 6), mode == 1 ? "____--" : "----_-");
  }
}

TEST(Counter8254, ANewCountWaitsForThePeriodOrHalfPeriodToEnd) {
  Counter8254 rate = started(2, 4);
  Counter8254 square = started(3, 4);
  rate.clock();
  square.clock();
  writeWord(rate, 2);
  writeWord(square, 8);
  EXPECT_EQ(wave(rate, 7), "--_-_-_");
  EXPECT_EQ(wave(square, 10), "-____----_");
}

TEST(Counter8254, TheFirstByteOfANewCountHaltsModeZeroButNotModeFour) {
  Counter8254 terminal = started(0, 1);
  terminal.run(2);
  ASSERT_TRUE(terminal.out());
  terminal.write(2);
  EXPECT_FALSE(terminal.out());
  EXPECT_EQ(counts(terminal, 2), (std::vector{0, 0}));
  terminal.write(0);
  EXPECT_EQ(wave(terminal, 3), "__-");

  Counter8254 strobe = started(4, 9);
  strobe.clock();
  strobe.write(2);
  EXPECT_EQ(counts(strobe, 2), (std::vector{8, 7}));
  strobe.write(0);
  EXPECT_EQ(wave(strobe, 4), "--_-");
}

TEST(Counter8254, SingleByteAccessUsesThatByteAlone) {
  Counter8254 counter;
  counter.program(kHighOnly);
  counter.write(0x02);
  counter.run(2);
  EXPECT_EQ(counter.read(), 0x01);  // 0x0200 less one.
  EXPECT_EQ(counter.read(), 0x01);
  counter.program(kLowOnly);
  counter.write(0x09);
  counter.run(2);
  EXPECT_EQ(counter.read(), 0x08);
}

TEST(Counter8254, ALatchHoldsUntilReadAndASecondOneIsIgnored) {
  Counter8254 counter = started(0, 0x0100);
  counter.clock();
  counter.latchCount();
  counter.run(5);
  counter.latchCount();
  EXPECT_EQ(readWord(counter), 0x0100);
  EXPECT_EQ(readWord(counter), 0x00FB);
  counter.latchCount();
  counter.program(kBothBytes);
  writeWord(counter, 7);
  counter.clock();
  EXPECT_EQ(readWord(counter), 7);
}

TEST(Counter8254, StatusComesBeforeTheCountAndShowsANullCountUntilItLoads) {
  Counter8254 counter = started(2, 0x0123, true);
  counter.latchStatus();
  counter.clock();
  counter.latchStatus();
  EXPECT_EQ(counter.read(), 0xF5);
  counter.latchCount();
  counter.latchStatus();
  EXPECT_EQ(counter.read(), 0xB5);
  EXPECT_EQ(readWord(counter), 0x0123);
}

// Something that software or the gate might do, with small counts so that they run out.
void meddle(Counter8254& counter, std::mt19937& random) {
  switch (random() % 8) {
    case 0:
      return counter.program((1 + random() % 3) << 4 | random() % 16);
    case 1:
      return counter.setGate(random() % 4 != 0);
    case 2:
      return trigger(counter);
    case 3:
      return static_cast<void>(counter.write(random() % 256));
    case 4:
    case 5:
      return writeWord(counter, static_cast<int>(random() % 10));
    default:
      return;
  }
}

TEST(Counter8254, TheFastPathAgreesWithClockByClockStepping) {
  std::mt19937 random(9111);
  Counter8254 fast;
  std::int64_t allFalls = 0;
  for (int step = 0; step < 40'000; ++step) {
    meddle(fast, random);
    Counter8254 slow = fast;
    const auto clocks = static_cast<std::int64_t>(random() % (step % 500 == 0 ? 150'000 : 40));
    const std::int64_t predicted = fast.clocksUntilFall(2);
    std::int64_t falls = 0;
    std::int64_t secondFall = kNever;
    for (std::int64_t pulse = 1; pulse <= clocks; ++pulse) {
      if (slow.clock() && ++falls == 2) secondFall = pulse;
    }
    ASSERT_EQ(fast.run(clocks).falls, falls) << "step " << step;
    ASSERT_TRUE(fast == slow) << "step " << step;
    ASSERT_EQ(predicted <= clocks ? predicted : kNever, secondFall) << "step " << step;
    allFalls += falls;
  }
  EXPECT_GT(allFalls, 10'000);
}

}  // namespace
}  // namespace pci9111::sim
