#include <random>

#include "dask/dask_rig.h"

namespace pci9111::testing {
namespace {

constexpr std::array kHardwareClocks{SampleClock::Pacer, SampleClock::External};

// Seven inputs, since a step of 512 words would hide a shift of 16.
void startScan(DaskRig& rig, SampleClock clock, Nanos period) {
  if (clock == SampleClock::External) rig.standIn.setExternalClock(1s / period);
  rig->start(clock == SampleClock::Pacer ? pacedRun(6, period) : externalRun(6, period));
}

void expectSoundWith(DaskRig& rig, std::size_t overruns) {
  EXPECT_FALSE(rig->failed());
  EXPECT_TRUE(rig.isSound(7));
  EXPECT_EQ(rig.overruns(), overruns);
  // Samples still arrive.
  EXPECT_GT(rig.all<BlockEvent>().back().last.at, rig.now() - 250ms);
}

TEST(DaskLosses, OneLostConversionIsCaughtWhileOurThreadRuns) {
  for (const SampleClock clock : kHardwareClocks) {
    for (const Nanos period : {10us, 40us, 250us}) {
      DaskRig rig;
      startScan(rig, clock, period);
      rig.run(period * 5000);
      rig.standIn.loseConversions(1);
      rig.run(period * 2000 + 200ms);
      expectSoundWith(rig, 1);
    }
  }
}

TEST(DaskLosses, ALossOfATenthOfAMillisecondIsCaughtThoughOurThreadStalls) {
  for (const SampleClock clock : kHardwareClocks) {
    for (const auto& [period, ppm] : {std::pair{10us, 150}, {25us, -400}, {100us, 0}}) {
      DaskRig rig({.clockErrorPpm = static_cast<double>(ppm)});
      startScan(rig, clock, period);
      rig.run(2s);
      rig.standIn.loseConversions(static_cast<int>(100us / period));
      rig.stall(std::max<Nanos>(90ms, period * 1030));
      rig.run(period * 10'000 + 300ms);
      expectSoundWith(rig, 1);
    }
  }
}

// These losses are too short for the timing to show.
TEST(DaskLosses, NoLossDuringAStallShiftsTheInputs) {
  for (const SampleClock clock : kHardwareClocks) {
    for (const int lost : {1, 2, 3, 6}) {
      // The loss falls at every place in a half of the ring, and at its ends.
      for (int step = 0; step < 21; step += lost) {
        DaskRig rig;
        startScan(rig, clock, 10us);
        rig.run(100ms + step * 5120us);
        rig.standIn.loseConversions(lost);
        rig.stall(30ms);
        rig.run(450ms);
        expectSoundWith(rig, 1);
      }
    }
  }
}

TEST(DaskLosses, InputsThatAllReadAlikeCannotRuleOutAShift) {
  for (const auto& [model, overruns] : {std::pair{Model::HR, 1U}, {Model::DG, 0U}}) {
    DaskRig rig({.card = {.model = model}});
    rig.board([](sim::Board& board) {
      for (int input = 0; input < 7; ++input) board.analog().hold(input, 1);
    });
    startScan(rig, SampleClock::Pacer, 10us);
    rig.run(300ms);
    EXPECT_EQ(rig.overruns(), 0U);
    rig.stall(30ms);
    rig.run(450ms);
    EXPECT_EQ(rig.overruns(), overruns);
  }
}

TEST(DaskLosses, ARunAfterALossIsAsWatchfulAsTheOneBefore) {
  DaskRig rig({.clockErrorPpm = 150});
  startScan(rig, SampleClock::Pacer, 10us);
  rig.run(2s);
  rig.standIn.loseConversions(100);
  rig.run(40ms);
  rig.standIn.loseConversions(10);
  rig.stall(90ms);
  rig.run(400ms);
  expectSoundWith(rig, 2);
}

TEST(DaskLosses, WholeStepsThatAreLostAreCaught) {
  for (const int lost : {511, 512, 1024}) {
    DaskRig rig;
    startScan(rig, SampleClock::Pacer, 10us);
    rig.run(120ms);
    rig.standIn.loseConversions(lost);
    rig.stall(50ms);
    rig.run(300ms);
    expectSoundWith(rig, 1);
  }
}

TEST(DaskLosses, AnInterruptThatIsOnlyJustInTimeCausesNoGap) {
  for (const SampleClock clock : kHardwareClocks) {
    DaskRig rig;
    startScan(rig, clock, 10us);
    rig.run(120ms);
    rig.standIn.delayInterrupt(505 * 10us);
    rig.run(200ms);
    expectSoundWith(rig, 0);
  }
}

TEST(DaskLosses, AStallShorterThanAHalfCausesNoGapEvenAtTheStart) {
  for (const Nanos period : {10us, 60us, 130us, 380us}) {
    DaskRig rig({.clockErrorPpm = -300});
    startScan(rig, SampleClock::Pacer, period);
    for (int stall = 0; stall < 4; ++stall) {
      rig.stall(88ms);
      rig.run(147ms);
    }
    expectSoundWith(rig, 0);
  }
}

TEST(DaskLosses, AnOverrunOfTheRingIsAGap) {
  for (const Nanos stall : {210ms, 310ms, 410ms}) {
    DaskRig rig;
    startScan(rig, SampleClock::Pacer, 50us);
    rig.run(150ms);
    rig.stall(stall);
    rig.run(200ms);
    expectSoundWith(rig, 1);
  }
}

TEST(DaskLosses, AnOverrunFlagThatOutlastsItsRunCostsOneGap) {
  DaskRig rig({.open = false});
  static dask::Word isSet;
  isSet = 0;
  rig.library.overrun.address = [](dask::Word, dask::Word clear, dask::Word* flag) -> dask::Result {
    *flag = clear != 0 ? std::exchange(isSet, 0) : isSet;
    return 0;
  };
  rig.open();
  startScan(rig, SampleClock::Pacer, 50us);
  rig.run(150ms);
  isSet = 1;
  rig.run(600ms);
  expectSoundWith(rig, 1);
}

TEST(DaskLosses, AHalfThatIsOverwrittenDuringItsCopyIsDropped) {
  DaskRig rig({.open = false});
  static dask::Result (*transfer)(dask::Word, dask::Word*);
  static std::function<void()> beforeTransfer;
  beforeTransfer = [&rig, calls = 0]() mutable { rig.stall(++calls == 2 ? 140ms : 0ms); };
  transfer = std::exchange(rig.library.transfer.address, [](auto card, auto* half) {
    beforeTransfer();
    return transfer(card, half);
  });
  rig.open();
  startScan(rig, SampleClock::Pacer, 50us);
  rig.run(600ms);
  expectSoundWith(rig, 1);
}

TEST(DaskLosses, AnUnsteadyClockRidesOutOnlyAStallOfFewPulses) {
  DaskRig rig;
  std::mt19937 random(9111);
  rig->start(externalRun(6, 50us));
  const auto wander = [&] {
    for (int change = 0; change < 30; ++change) {
      rig.standIn.setExternalClock(std::uniform_real_distribution(10e3, 20e3)(random));
      rig.run(10ms);
    }
  };
  wander();
  rig.stall(20ms);
  wander();
  expectSoundWith(rig, 0);
  rig.stall(130ms);
  wander();
  expectSoundWith(rig, 1);
}

TEST(DaskLosses, ASilentExternalClockIsNoLoss) {
  DaskRig rig;
  startScan(rig, SampleClock::External, 100us);
  rig.run(300ms);
  rig.standIn.setExternalClock(0);
  rig.stall(5s);
  rig.run(1500ms);
  rig.standIn.setExternalClock(10'000);
  rig.run(300ms);
  expectSoundWith(rig, 0);
}

void writeRegister(DaskRig& rig, Region region, std::uint32_t offset, std::uint32_t value) {
  rig.board([=](sim::Board& board) { board.write(region, offset, 2, value); });
}

TEST(DaskLosses, APacerThatStopsIsStartedAgain) {
  DaskRig rig;
  startScan(rig, SampleClock::Pacer, 50us);
  rig.run(150ms);
  writeRegister(rig, Region::Base, reg::mode::kOffset, 0);
  rig.run(400ms);
  expectSoundWith(rig, 1);
}

TEST(DaskLosses, ARunThatTheLibraryEndsIsStartedAgain) {
  DaskRig rig;
  startScan(rig, SampleClock::External, 50us);
  rig.run(150ms);
  dask::Wide position = 0;
  rig.library.clear.address(0, &position);
  rig.run(200ms);
  expectSoundWith(rig, 1);
}

// This is what a second program's Register_Card does.
TEST(DaskLosses, WordsThatComeFasterThanThePacerAreDropped) {
  DaskRig rig({.card = {.pollInterval = 10ms}});
  startScan(rig, SampleClock::Pacer, 1500us);
  rig.run(1s);
  writeRegister(rig, Region::Base, reg::interrupt_control::kOffset, 0);
  rig.run(900ms);
  expectSoundWith(rig, 1);
}

TEST(DaskLosses, ACardWithoutInterruptsFails) {
  DaskRig rig;
  rig.beforeService = [&rig] { writeRegister(rig, Region::Bridge, reg::intcsr::kOffset, 0); };
  startScan(rig, SampleClock::Pacer, 20us);
  rig.run(2s);
  EXPECT_TRUE(mentions({ErrorCode::DeviceFailure, rig.all<FailedEvent>().at(0).message},
                       {"interrupt", "another slot"}));
}

// A PC whose waits end up to 1 ms late, and whose interrupts wait up to 2 ms.
class DaskOnABusyPc : public ::testing::TestWithParam<int> {
 protected:
  Nanos upTo(Nanos most) { return Nanos{random_() % most.count()}; }

  void startOn(DaskRig& rig) {
    rig.time->oversleep = [this] { return upTo(1ms); };
    rig.beforeService = [this, &rig] { rig.standIn.delayInterrupt(upTo(2ms)); };
    startScan(rig, kHardwareClocks.at(GetParam() % 2), period_);
    rig.run(period_ * 10'000 + 300ms);
  }

  std::mt19937_64 random_{static_cast<unsigned>(GetParam())};
  Nanos period_ = std::array{10us, 20us, 50us}.at(GetParam() % 3);
  DaskRigOptions options_{.clockErrorPpm = static_cast<double>(random_() % 600) - 300};
};

TEST_P(DaskOnABusyPc, StallsAloneCauseNoGap) {
  DaskRig rig(options_);
  startOn(rig);
  for (int stall = 0; stall < 12; ++stall) {
    rig.stall(upTo(95ms));
    rig.run(5ms + upTo(150ms));
  }
  rig.run(150ms);
  expectSoundWith(rig, 0);
}

// With a stall, a loss of whole scans that lasts under 0.6 ms may go unseen. It shifts no input.
TEST_P(DaskOnABusyPc, EveryWordIsItsInputsOrTheRunReportsAnOverrun) {
  DaskRig rig(options_);
  startOn(rig);
  for (int fault = 0; fault < 8; ++fault) {
    const auto longLoss = static_cast<int>((600us + upTo(8ms)) / period_);
    rig.standIn.loseConversions(fault % 2 == 0 ? longLoss : 1 + longLoss % 6);
    rig.run(upTo(period_ * 1024));
    if (random_() % 4 != 0) rig.stall(upTo(150ms));
    rig.run(upTo(400ms));
  }
  rig.run(1s);
  EXPECT_TRUE(rig.isSound(7));
  EXPECT_GT(rig.overruns(), 0U);
  EXPECT_GT(rig.all<BlockEvent>().back().last.at, rig.now() - 250ms);
}

INSTANTIATE_TEST_SUITE_P(Seeds, DaskOnABusyPc, ::testing::Range(0, 6));

}  // namespace
}  // namespace pci9111::testing
