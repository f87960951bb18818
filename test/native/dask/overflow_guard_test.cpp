// The stand-in's interrupt handler takes no time. A real one reads ports for most of a millisecond,
// and meanwhile shows neither the flag nor the step. These tests model that.
#include "dask/overflow_guard.h"

#include <gtest/gtest.h>

#include <deque>
#include <random>

namespace pci9111::dask {
namespace {

using namespace std::chrono_literals;

class SlowHandler {
 public:
  SlowHandler(SampleClock clock, Nanos period, double ppm, unsigned seed)
      : ppm(ppm),
        period_(period),
        random_(seed),
        guard(clock == SampleClock::Pacer ? std::optional(period) : std::nullopt, {}, now_, now_) {}

  void run(Nanos duration) {
    for (const Instant end = now_ + duration; now_ < end && !guard.hasFailed();) {
      look();
      const Instant next = guard.nextLookAt();
      now_ = next <= now_ ? now_ + 5us : next + upTo(1ms);
    }
  }

  void stall(Nanos duration) { now_ += duration; }
  // Every step after the next three is that much later.
  void lose(int conversions) { lost_ = period_ * conversions; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }

  double ppm;

 private:
  struct Step {
    Instant flagSet;
    Instant flagCleared;
    Instant shown;
  };

  Nanos upTo(Nanos most) { return Nanos{random_() % most.count()}; }

  // The reads take 700 µs ± 20, and one interrupt in ten waits up to 300 µs.
  Step nextStep() {
    halfFullAt_ += scaled(period_ * 512, 1 - ppm / 1e6) + std::exchange(lost_, 0us);
    const Instant served = halfFullAt_ + 5us + upTo(random_() % 10 == 0 ? 300us : 20us);
    return {halfFullAt_, served, served + 680us + upTo(40us)};
  }

  void look() {
    while (coming_.size() < 3) coming_.push_back(nextStep());
    for (; coming_.front().shown <= now_; ++steps_) {
      coming_.pop_front();
      coming_.push_back(nextStep());
    }
    const bool halfFull = coming_.front().flagSet <= now_ && now_ < coming_.front().flagCleared;
    const Instant begun = std::exchange(now_, now_ + 8us + upTo(4us));
    guard.note({begun, now_, {.halfFull = halfFull}, steps_});
  }

  Nanos period_;
  std::mt19937_64 random_;
  Instant now_{24h * 365};
  Instant halfFullAt_ = now_;
  Nanos lost_{0};
  std::deque<Step> coming_;
  std::int64_t steps_ = 0;

 public:
  OverflowGuard guard;
};

class DaskOverflowGuard : public ::testing::TestWithParam<SampleClock> {};

TEST_P(DaskOverflowGuard, RidesOutStallsWhileTheCrystalWanders) {
  SlowHandler card(GetParam(), 10us, 200, 1);
  card.run(100ms);
  for (int stall = 0; stall < 300; ++stall) {
    card.ppm -= 1;
    card.stall(10ms + stall % 9 * 10ms);
    card.run(307ms);
    ASSERT_FALSE(card.guard.hasFailed()) << "at stall " << stall;
    ASSERT_EQ(card.guard.soundSteps(), card.steps());
  }
}

TEST_P(DaskOverflowGuard, VouchesForNothingAfterALossDuringAStall) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    SlowHandler card(GetParam(), 10us, 100, seed);
    card.run(3s);
    const std::int64_t before = card.steps();
    card.lose(15);
    card.stall(90ms);
    card.run(500ms);
    EXPECT_TRUE(card.guard.hasFailed());
    EXPECT_EQ(card.guard.soundSteps(), before + 2);
  }
}

TEST_P(DaskOverflowGuard, LearnsANewRateOfThePcsClock) {
  SlowHandler card(GetParam(), 10us, 0, 2);
  card.run(8s);
  card.ppm = -500;
  card.run(8s);
  card.stall(90ms);
  card.run(300ms);
  EXPECT_FALSE(card.guard.hasFailed());
  EXPECT_EQ(card.guard.soundSteps(), card.steps());
}

INSTANTIATE_TEST_SUITE_P(Clocks, DaskOverflowGuard,
                         ::testing::Values(SampleClock::Pacer, SampleClock::External));

}  // namespace
}  // namespace pci9111::dask
