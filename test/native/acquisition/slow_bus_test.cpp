// A bus on which each access takes microseconds, at 100,000 conversions a second. All in stepped
// time, so the figures are the same on any PC.
#include <algorithm>

#include "support/card_rig.h"

namespace pci9111::testing {
namespace {

constexpr Nanos kLongestWait = 3ms;

struct Load {
  SampleClock clock;
  Transfer transfer;
  bool interrupts;
  Nanos accessTime;
};

template <class Check>
void forEachLoad(Check check) {
  std::vector<Load> loads{{SampleClock::Pacer, Transfer::Auto, false, 2us},
                          {SampleClock::External, Transfer::Auto, false, 4us},
                          {SampleClock::External, Transfer::Auto, false, 5us},
                          {SampleClock::External, Transfer::EocInterrupt, true, 5us},
                          {SampleClock::Pacer, Transfer::HalfFullInterrupt, true, 4us}};
  for (const Transfer each : kTransfers) loads.push_back({SampleClock::Pacer, each, false, 4us});
  for (const Load& load : loads) {
    SCOPED_TRACE(::testing::Message() << "load " << &load - loads.data());
    CardRig rig({.interrupts = load.interrupts, .accessTime = load.accessTime});
    wireInputs(rig, Model::HR);
    rig.board([](sim::Board& board) { board.setExternalClock(100'000); });
    rig->start({.clock = load.clock, .transfer = load.transfer, .lastInput = 15});
    check(rig);
  }
}

std::vector<Instant> timesOf(CardRig& rig, OutputCause cause) {
  std::vector<Instant> times;
  for (const OutputsEvent& event : rig.all<OutputsEvent>()) {
    if (event.cause == cause) times.push_back(event.state.at);
  }
  return times;
}

TEST(SlowBus, EachAccessTakesItsTime) {
  CardRig rig({.accessTime = 4us});
  const Instant before = rig.now();
  rig->card().writeDigital(1);  // the write, and the read that confirms it
  EXPECT_EQ(rig.now() - before, 8us);
}

// Commands and polls take their turns between calls of service().
TEST(SlowBus, NoCommandOrPollWaitsLong) {
  forEachLoad([](CardRig& rig) {
    Nanos longest{0};
    for (const Instant end = rig.now() + 100ms; rig.now() < end;) {
      const Instant before = rig.now();
      const Instant next = rig->service();
      longest = std::max<Nanos>(longest, rig.now() - before);
      rig->card().timebase().waitUntil(next);
    }
    EXPECT_LE(longest.count(), kLongestWait.count());
  });
}

TEST(SlowBus, PulsesEndAndTheWatchdogTripsOnTime) {
  forEachLoad([](CardRig& rig) {
    std::vector<Instant> due;
    for (int line = 0; line < 16; ++line) {
      const Nanos length = 15ms + 2ms * line;
      due.push_back(rig->outputs().pulse({1 << line, 0xFFFF}, length).at + length);
    }
    rig->outputs().feedWatchdog(52ms);
    const Instant tripsAt = rig.now() + 52ms;
    rig.run(60ms);
    const std::vector<Instant> ends = timesOf(rig, OutputCause::PulseEnd);
    ASSERT_EQ(ends.size(), due.size());
    for (std::size_t line = 0; line < due.size(); ++line) {
      EXPECT_LE(ends[line] - due[line], kLongestWait) << line;
    }
    EXPECT_LE(timesOf(rig, OutputCause::Watchdog).at(0) - tripsAt, kLongestWait);
  });
}

TEST(SlowBus, TheThreadSleepsOftenAndATenthOfTheTimeAtLeast) {
  forEachLoad([](CardRig& rig) {
    const Instant start = rig.now();
    rig.rests.clear();
    rig.run(100ms);
    Instant awakeSince = start;
    Nanos slept{0};
    for (const Rest& rest : rig.rests) {
      if (rest.to - rest.from < 50us) continue;  // too short for another thread to make use of
      EXPECT_LE((rest.from - awakeSince).count(), Nanos{5ms}.count());
      slept += rest.to - rest.from;
      awakeSince = rest.to;
    }
    EXPECT_GE(slept.count(), Nanos{10ms}.count());
  });
}

TEST(SlowBus, EverySampleArrivesSoonAndAStopLosesNone) {
  forEachLoad([](CardRig& rig) {
    rig.run(100ms);
    // A delivery interval of 20 ms, and the two flushes at its ends.
    EXPECT_GE(rig.segments().at(0).codes.size(), 6000U);
    const Instant pulseDue = rig->outputs().pulse({1, 1}, 1ms).at + 1ms;
    rig->stop();
    rig.run(2ms);
    EXPECT_LE(timesOf(rig, OutputCause::PulseEnd).at(0) - pulseDue, kLongestWait);
    EXPECT_TRUE(rig.all<OverrunEvent>().empty());
    EXPECT_GE(rig.segments().at(0).codes.size(), 10'000U);
    EXPECT_TRUE(isUnbroken(rig.segments().at(0), 16));
  });
}

TEST(SlowBus, PacedSamplesKeepTheirTimesThoughTheFifoIsNeverEmpty) {
  CardRig rig({.interrupts = false, .accessTime = 5us});
  rig->start({.lastInput = 15});
  const Instant loadedAt = rig.now() - 5us;  // one read follows the loading of the pacer
  rig.run(400ms);
  const Segment segment = rig.segments().at(0);
  ASSERT_GE(segment.blocks.size(), 10U);
  for (const BlockEvent& block : segment.blocks) {
    const Instant truth = loadedAt + 10us * static_cast<int>(block.firstIndex + block.codes.size());
    EXPECT_LE(std::chrono::abs(block.last.at - truth).count(), block.last.uncertainty.count());
    EXPECT_LE(block.last.uncertainty.count(), Nanos{250us}.count());
  }
}

TEST(SlowBus, OneThatCannotKeepUpReportsOverrunsAndStillServesTheRest) {
  CardRig rig({.interrupts = false, .accessTime = 15us});
  wireInputs(rig, Model::HR);
  rig->start({.lastInput = 15});
  const Instant due = rig->outputs().pulse({1, 1}, 40ms).at + 40ms;
  rig.run(100ms);
  EXPECT_FALSE(rig.all<OverrunEvent>().empty());
  for (const Segment& segment : rig.segments()) EXPECT_TRUE(isUnbroken(segment, 16));
  EXPECT_LE(timesOf(rig, OutputCause::PulseEnd).at(0) - due, kLongestWait);
}

TEST(SlowMultiplexer, HoldsUpNoPulseWhileAReadingSettles) {
  CardRig rig({.card = {.initial = {.edoMode = EdoMode::Channel}}, .inputs = 32});
  wireInputs(rig, Model::HR, 32);
  const Instant start = rig->outputs().pulse({1, 1}, 10ms).at;
  const Reading reading = rig->readOnce({.input = 20, .multiplexed = true, .settling = 100ms});
  EXPECT_EQ(reading.code, 20);
  EXPECT_GE(reading.at - start, 100ms);
  EXPECT_LE(timesOf(rig, OutputCause::PulseEnd).at(0) - (start + 10ms), kLongestWait);
}

}  // namespace
}  // namespace pci9111::testing
