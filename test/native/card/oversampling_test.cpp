#include "card/oversampling.h"

#include <gtest/gtest.h>

namespace pci9111 {
namespace {

using namespace std::chrono_literals;

constexpr Nanos kTick = 500ns;

// From the pacer's fastest, through every period near where the rule changes, to its slowest.
template <typename Check>
void forEachRun(Check check) {
  for (const int inputs : {1, 2, 3, 7, 10, 15, 16}) {
    for (std::int64_t ticks = 20; ticks <= 65535LL * 65535; ticks += 1 + ticks / 40) {
      SCOPED_TRACE(testing::Message() << inputs << " inputs, " << ticks << " ticks");
      check(kTick * ticks, inputs, planOversampling(kTick * ticks, inputs));
    }
  }
}

TEST(Oversampling, KeepsTheInputsInTurnAndTheRateAndDelayAsDocumented) {
  forEachRun([](Nanos asked, int inputs, const Oversampling& plan) {
    for (int kept = 0; kept < inputs; ++kept) {
      EXPECT_EQ(kept * plan.keepEvery % inputs, kept);
    }
    const bool slow = asked * 512 > 1s;
    EXPECT_LE(plan.pacerPeriod * 512, slow ? 200ms : 1000ms);
    EXPECT_GE(plan.pacerPeriod, plan.keepEvery == 1 ? 10us : 50us);
    EXPECT_LE(std::chrono::abs(plan.period() - asked), slow ? asked / 200 : 0ns);
  });
}

// A conversion takes 8 µs (manual 1.3), and ADLINK's driver gives a change of input 100 µs.
TEST(Oversampling, NeverHurriesAScanPastItsSettlingTime) {
  forEachRun([](Nanos asked, int inputs, const Oversampling& plan) {
    if (inputs == 1) return;
    EXPECT_GE(plan.pacerPeriod, std::min<Nanos>(asked, 108us));
  });
  EXPECT_GE(planOversampling(31'250us, 16).pacerPeriod, 108us);  // 16 inputs at 2 Hz
}

TEST(Oversampling, LeavesAFastRunAlone) {
  const Oversampling plan = planOversampling(10us, 16);
  EXPECT_EQ(plan.pacerPeriod, 10us);
  EXPECT_EQ(plan.keepEvery, 1);
}

TEST(Oversampling, NeverAsksThePacerForAPrime) {
  // 1,009 × 769 ticks: both are prime, and only 769 is in range.
  const Oversampling plan = planOversampling(kTick * 1009 * 769, 1);
  EXPECT_NE(plan.pacerPeriod, kTick * 769);
}

}  // namespace
}  // namespace pci9111
