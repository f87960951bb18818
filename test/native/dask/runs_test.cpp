#include <cmath>

#include "dask/dask_rig.h"

namespace pci9111::testing {
namespace {

TEST(DaskRuns, ScanAtFullRateOnBothModels) {
  for (const Model model : {Model::HR, Model::DG}) {
    DaskRig rig({.card = {.model = model}});
    rig->start(pacedRun(14, 10us));
    rig.run(500ms);
    EXPECT_EQ(rig.overruns(), 0U);
    EXPECT_TRUE(rig.isSound(15));
    EXPECT_GT(rig.segments().at(0).codes.size(), 38'000U);
  }
}

TEST(DaskRuns, ConvertOneInputAloneAtItsGain) {
  DaskRig rig;
  rig->start({.gain = 4, .lastInput = 7, .autoScan = false, .divisors = {2, 100}});
  rig.run(200ms);
  const auto codes = rig.segments().at(0).codes;
  ASSERT_FALSE(codes.empty());
  EXPECT_EQ(codes, std::vector<std::int16_t>(codes.size(), 7 * 4));
}

TEST(DaskRuns, ReportTheRateThatTheLibraryReallyGives) {
  DaskRig rig;
  rig->start({.divisors = {5, 5}});  // 80,000 Hz, for which the library divides by 2 × 12
  EXPECT_EQ(rig.segments().at(0).start.period, 12us);
}

TEST(DaskRuns, KeepASlowPeriodAndDeliverPromptly) {
  for (const Nanos period : {2ms, 10ms, 25ms, 250ms}) {
    DaskRig rig;
    rig.board([](sim::Board& board) { board.analog().hold(0, 0); });
    rig->start(pacedRun(3, period));
    rig.run(1500ms);
    const Segment segment = rig.segments().at(0);
    EXPECT_EQ(segment.start.period, period);
    EXPECT_NEAR(segment.codes.size(), 1500ms / period, 230ms / period + 1);
    for (std::size_t at = 0; at < segment.codes.size(); ++at) ASSERT_EQ(segment.codes[at], at % 4);
  }
}

// The counter steps at every conversion that the card makes, so it shows the real pace.
TEST(DaskRuns, OversampleOnlyWithPeriodsThatTheLibraryMakes) {
  DaskRig rig;
  rig->start({.divisors = {2, 3 * 7 * 37 * 5}});  // also 777 × 10 ticks, but 777 is odd
  rig.run(500ms);
  const Segment segment = rig.segments().at(0);
  EXPECT_EQ(segment.start.period, 3885us);
  const int keptEvery = segment.codes.at(1) - segment.codes.at(0);
  EXPECT_EQ(3885 % keptEvery, 0);
}

TEST(DaskRuns, ScanByTheSoftwareClock) {
  DaskRig rig;
  rig->start({.clock = SampleClock::Software, .lastInput = 3, .softwarePeriod = 5ms});
  rig.run(499ms);
  rig->stop();
  const Segment segment = rig.segments().at(0);
  EXPECT_EQ(segment.codes.size(), 100U);
  EXPECT_TRUE(isUnbroken(segment, 4));
  EXPECT_EQ(segment.blocks.back().last.at - segment.blocks.front().first.at, 99 * 5ms);
}

TEST(DaskRuns, EndAfterExactlyTheirScans) {
  for (RunSettings run : {pacedRun(2, 10us), pacedRun(2, 4ms), externalRun(2, 100us)}) {
    DaskRig rig;
    rig.standIn.setExternalClock(10'000);
    run.scans = 33;
    rig->start(run);
    rig.run(700ms);
    EXPECT_EQ(rig.segments().at(0).codes.size(), 99U);
    EXPECT_EQ(rig.all<EndedEvent>().at(0).reason, EndReason::Finished);
    EXPECT_FALSE(rig.standIn.running());
  }
}

TEST(DaskRuns, MakeDoWithASmallerRing) {
  DaskRig rig({.reservedKibibytes = 9});
  rig->start(pacedRun(15, 10us));
  rig.run(100ms);
  rig.stall(18ms);
  rig.run(100ms);
  EXPECT_EQ(rig.overruns(), 0U);
  EXPECT_GT(rig.segments().at(0).codes.size(), 17'000U);
}

TEST(DaskRuns, AreRefusedForWantOfMemoryWhileTheOldRunGoesOn) {
  DaskRig rig({.reservedKibibytes = 7});
  rig->start(pacedRun(15, 100us));
  const CardError error = errorOf([&] { rig->start(pacedRun(15, 10us)); });
  EXPECT_EQ(error.code(), ErrorCode::NotSupported);
  EXPECT_TRUE(mentions(error, {"needs 8 KiB", "7 KiB are reserved", "dask_conf", "reboot"}));
  EXPECT_TRUE(rig.standIn.running());
}

TEST(DaskRuns, NeedNoReservedMemoryOnTheSoftwareClock) {
  DaskRig rig({.reservedKibibytes = 0});
  EXPECT_EQ(errorOf([&] { rig->start(pacedRun(0, 1ms)); }).code(), ErrorCode::NotSupported);
  rig->start({.clock = SampleClock::Software});
  rig.run(50ms);
  EXPECT_FALSE(rig.segments().at(0).codes.empty());
}

TEST(DaskRuns, SpendLittleTimeLookingWithoutAPause) {
  for (const RunSettings& run : {pacedRun(15, 10us), externalRun(15, 10us)}) {
    DaskRig rig;
    // An external clock that never settles must not be timed again and again.
    int turn = 0;
    rig.beforeService = [&] {
      if (turn++ % 7 == 0) rig.standIn.setExternalClock(60'000 + turn * 7919 % 40'000);
    };
    rig->start(run);
    rig.run(1500ms);
    rig.time->slept = 0ms;
    rig.run(1s);
    EXPECT_LT(rig.time->slept, 30ms);
    EXPECT_EQ(rig.overruns(), 0U);
  }
}

// A block's time must follow the card's crystal, and be no surer than it can be.
void expectDatedBy(const Segment& segment, Observation first, double periodNs) {
  std::size_t sharp = 0;
  for (const BlockEvent& block : segment.blocks) {
    const auto index = static_cast<double>(block.firstIndex + block.codes.size() - 1);
    const Instant truth = first.at + Nanos{std::llround(index * periodNs)};
    EXPECT_LE(std::chrono::abs(block.last.at - truth), block.last.uncertainty + first.uncertainty);
    if (block.last.uncertainty < 3ms) ++sharp;
  }
  EXPECT_GT(sharp, segment.blocks.size() * 9 / 10);
}

TEST(DaskTimes, FollowTheCrystal) {
  for (const Nanos period : {Nanos{100us}, Nanos{50ms}}) {
    for (const double ppm : {-900, 900}) {
      DaskRig rig({.card = {.pollInterval = 10ms}, .clockErrorPpm = ppm});
      rig->start(pacedRun(3, period));
      rig.run(3s);
      rig.stall(95ms);
      rig.run(3s);
      const Segment segment = rig.segments().at(0);
      EXPECT_EQ(rig.overruns(), 0U);
      expectDatedBy(segment, segment.start.start,
                    static_cast<double>(period.count()) / (1 + ppm / 1e6));
    }
  }
}

TEST(DaskTimes, BracketTheExternalPulses) {
  DaskRig rig;
  rig->start(externalRun(3, 100us));
  rig.standIn.setExternalClock(10'000);
  const Instant first = rig.now() + 100us;
  rig.run(1s);
  rig.stall(95ms);
  rig.run(1s);
  const Segment segment = rig.segments().at(0);
  EXPECT_TRUE(isUnbroken(segment, 4));
  ASSERT_GE(segment.blocks.size(), 19U);
  std::size_t close = 0;
  for (const BlockEvent& block : segment.blocks) {
    const Instant truth = first + 100us * (block.firstIndex + block.codes.size() - 1);
    const Nanos error = std::chrono::abs(block.last.at - truth);
    EXPECT_LE(error, block.last.uncertainty);
    if (error < 2ms) ++close;
  }
  EXPECT_GE(close, segment.blocks.size() - 1);
}

}  // namespace
}  // namespace pci9111::testing
