#include "stand_in/desk.h"

namespace pci9111::standin {
namespace {

using StandInRate = Desk;
using StandInRing = Desk;
using StandInInterrupt = Desk;
using StandInRun = Desk;

TEST_F(StandInRate, IsPerConversionWhateverTheNumberOfInputs) {
  open();
  ASSERT_EQ(AO_WriteChannel(0, 0, 0xC00), 0);
  ASSERT_EQ(start(3, 1024, 1000), 0);
  convert(511);
  EXPECT_FALSE(halfReady());
  convert(1);
  const Words half = nextHalf();
  EXPECT_EQ(Words(half.begin(), half.begin() + 6), (Words{0, 0x4000, 0, 0, 1, 0x4000}));
}

TEST_F(StandInRate, HasAnEvenDivisorThatIsSplitByHalving) {
  open();
  const auto actual = [](F64 wanted) { return ask<F64>(GetActualRate, wanted); };
  EXPECT_DOUBLE_EQ(actual(100'000), 100'000);
  EXPECT_DOUBLE_EQ(actual(80'000), 2e6 / 24);
  EXPECT_DOUBLE_EQ(actual(2e6 / 25.6), 2e6 / 26);
  EXPECT_DOUBLE_EQ(actual(2e6 / 131'070), 2e6 / (2 * 65'535));
  EXPECT_DOUBLE_EQ(actual(2e6 / 131'074), 2e6 / (4 * 32'768));
  EXPECT_DOUBLE_EQ(actual(0.3), 2e6 / (128 * 52'083));
}

TEST_F(StandInRate, OfARunIsTheActualOne) {
  open();
  ASSERT_EQ(start(0, 102'400, 80'000), 0);
  now += 51'200 * 12us;
  EXPECT_FALSE(halfReady());
  now += 12us;
  EXPECT_EQ(nextHalf(), counting(0, 51'200));
}

TEST_F(StandInRate, IsRefusedOutOfRangeButNotAtZero) {
  open();
  EXPECT_EQ(start(0, 1024, 100'001), -17);
  EXPECT_EQ(start(0, 1024, -1), -17);
  EXPECT_EQ(start(0, 1024, 0), 0);
  expectMisuse({{"badArgument", 2}, {"rateZero", 1}});
}

TEST_F(StandInRing, IsAMultipleOf1024WithinTheReservedMemory) {
  open({.reservedKibibytes = 8});
  EXPECT_EQ(ask<U32>(AI_InitialMemoryAllocated), 8U);
  EXPECT_EQ(start(0, 1536, 1000), -110);
  EXPECT_EQ(start(0, 5120, 1000), -15);
  EXPECT_EQ(start(0, 4096, 1000), 0);
  expectMisuse({{"countNotWhole", 1}});
}

TEST_F(StandInRing, MayHaveNoMemoryAtAll) {
  open({.reservedKibibytes = 0});
  EXPECT_EQ(start(0, 1024, 1000), -15);
}

TEST_F(StandInRing, GivesEveryWordToAReaderThatKeepsUp) {
  open();
  ASSERT_EQ(start(0, 2048, 1000), 0);
  for (U16 first = 0; first < 5120; first += 1024) {
    convert(1024);
    EXPECT_EQ(nextHalf(), counting(first, 1024));
    EXPECT_FALSE(halfReady());
  }
  EXPECT_FALSE(overrun());
}

TEST_F(StandInRing, SaysYesOnceAndASecondQuestionLosesTheHalf) {
  open();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  convert(512);
  EXPECT_TRUE(halfReady());
  EXPECT_FALSE(halfReady());
  EXPECT_EQ(transfer(), Words(512, 0));
  expectMisuse({{"halfReadyBeforeTransfer", 1}, {"transferWithNothingReady", 1}});
}

TEST_F(StandInRing, CopiesAHalfThatIsNotReady) {
  open();
  ASSERT_EQ(start(0, 2048, 1000), 0);
  convert(512);
  Words halfFilled = counting(0, 512);
  halfFilled.resize(1024);
  EXPECT_EQ(transfer(), halfFilled);
  expectMisuse({{"transferWithNothingReady", 1}});
}

TEST_F(StandInRing, OverrunsAfterOneHalfsTimeAndStaysSoUntilCleared) {
  open();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  convert(1023);
  EXPECT_FALSE(overrun());
  convert(1);
  EXPECT_TRUE(overrun());
  nextHalf();
  nextHalf();
  EXPECT_TRUE(overrun());
  ask<U16>(AI_AsyncDblBufferOverrun, 1);
  EXPECT_FALSE(overrun());
}

TEST_F(StandInRing, IsOverwrittenBetweenTheYesAndTheCopy) {
  open();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  convert(512);
  EXPECT_TRUE(halfReady());
  convert(1024);
  EXPECT_EQ(transfer(), counting(1024, 512));
  EXPECT_TRUE(overrun());
  clear();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  EXPECT_FALSE(overrun());
}

TEST_F(StandInRing, CountIsAPositionAndNoTotal) {
  open();
  ASSERT_EQ(start(0, 2048, 1000), 0);
  convert(1600);
  EXPECT_EQ(progress(), 1536U);
  convert(1000);
  EXPECT_EQ(progress(), 512U);
  EXPECT_FALSE(stopped());
}

TEST_F(StandInRing, ClearDiscardsTheFifoAndLeavesTheRestToTwoTransfers) {
  open();
  ASSERT_EQ(start(0, 2048, 1000), 0);
  convert(1600);
  EXPECT_EQ(clear(), 1536U);
  convert(1000);
  EXPECT_TRUE(stopped());
  EXPECT_EQ(status() & 1, 0);
  EXPECT_EQ(transfer(), counting(0, 1024));
  EXPECT_EQ(transfer()[511], 1535);
}

TEST_F(StandInRing, IsRefusedWithoutADoubleBufferedRun) {
  open();
  Boolean flag = 0;
  U32 count = 0;
  Words buffer(512);
  EXPECT_EQ(AI_AsyncClear(0, &count), -25);
  EXPECT_EQ(AI_AsyncCheck(0, &flag, &count), -25);
  EXPECT_EQ(AI_AsyncDblBufferHalfReady(0, &flag, &flag), -16);
  ASSERT_EQ(AI_9111_Config(0, 1, 0, 0), 0);
  ASSERT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 512, 1000, 2), 0);
  ASSERT_EQ(AI_AsyncDblBufferMode(0, 1), 0);
  EXPECT_EQ(AI_AsyncDblBufferTransfer(0, buffer.data()), -107);
  expectMisuse({{"noRun", 1}, {"notDoubleBuffered", 2}});
}

TEST_F(StandInInterrupt, IsNeverLateBecauseTheCallerIs) {
  open();
  ASSERT_EQ(start(0, 102'400, 100'000), 0);
  now += 600ms;
  EXPECT_EQ(nextHalf(), counting(0, 51'200));
}

TEST_F(StandInInterrupt, LosesNothingIfItComesBeforeTheFifoIsFull) {
  open();
  ASSERT_EQ(start(0, 4096, 1000), 0);
  dask->delayInterrupt(511ms);
  convert(1000);
  EXPECT_EQ(progress(), 0U);
  EXPECT_EQ(status(), 0b1101);
  convert(1048);
  EXPECT_EQ(nextHalf(), counting(0, 2048));
}

TEST_F(StandInInterrupt, LosesConversionsUnreportedIfItComesLater) {
  open();
  ASSERT_EQ(start(0, 4096, 1000), 0);
  dask->loseConversions(7);
  convert(1024);
  EXPECT_EQ(status(), 0b1001);
  convert(1031);
  const Words half = nextHalf();
  EXPECT_EQ(Words(half.begin(), half.begin() + 1024), counting(0, 1024));
  EXPECT_EQ(Words(half.begin() + 1024, half.end()), counting(1031, 1024));
  EXPECT_FALSE(overrun());
  EXPECT_EQ(status(), 0b1110);
}

TEST_F(StandInInterrupt, ThatIsLateShiftsTheInputsWhichOnlyADgShows) {
  for (const Model model : {Model::HR, Model::DG}) {
    open({.cards = {{.model = model}}});
    ASSERT_EQ(AO_WriteChannel(0, 0, 0xC00), 0);
    ASSERT_EQ(start(3, 4096, 1000), 0);
    dask->loseConversions(1);
    convert(2100);
    const U16 inputOne = model == Model::HR ? 0x4000 : 0x4001;
    const Words half = nextHalf();
    EXPECT_EQ(half[1021], inputOne);
    EXPECT_EQ(half[1024], inputOne);
  }
}

TEST_F(StandInInterrupt, ComesForEachConversionBelow61ASecond) {
  open();
  EXPECT_EQ(start(0, 10, 62), -110);
  ASSERT_EQ(start(0, 10, 50), 0);
  now += 70ms;
  EXPECT_EQ(progress(), 3U);
  now += 40ms;
  EXPECT_EQ(nextHalf(), counting(0, 5));
  expectMisuse({{"countNotWhole", 1}});
}

TEST_F(StandInRun, FollowsTheExternalClockWhoseRateIsGivenAs10000) {
  open();
  ASSERT_EQ(AI_9111_Config(0, 2, 0, 0), 0);
  ASSERT_EQ(AI_AsyncDblBufferMode(0, 1), 0);
  ASSERT_EQ(AI_ContReadChannel(0, 0, 1, nullptr, 1024, 10'000, 2), 0);
  halfSize = 512;
  convert(1000);
  EXPECT_FALSE(halfReady());
  dask->setExternalClock(1000);
  convert(513);
  EXPECT_EQ(nextHalf(), counting(0, 512));
  clear();
  ASSERT_EQ(AI_ContReadChannel(0, 0, 1, nullptr, 1024, 1000, 2), 0);
  expectMisuse({{"wrongExternalRate", 1}});
}

TEST_F(StandInRun, NeedsAConfigWithOneOfTwoClocks) {
  open();
  Words buffer(512);
  EXPECT_EQ(AI_9111_Config(0, 0, 0, 0), -109);
  EXPECT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 512, 1000, 2), 0);
  expectMisuse({{"badArgument", 1}, {"runWithoutConfig", 1}});
}

TEST_F(StandInRun, RefusesAReadingAndAConfigAndGoesOn) {
  open();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  U16 word = 0;
  EXPECT_EQ(AI_ReadChannel(0, 0, 1, &word), -106);
  EXPECT_EQ(AI_9111_Config(0, 1, 0, 0), -106);
  convert(512);
  EXPECT_EQ(nextHalf(), counting(0, 512));
  expectMisuse({{"configDuringRun", 1}, {"readingDuringRun", 1}});
}

TEST_F(StandInRun, LosesItsPacerToASecondStartThatIsRefused) {
  open();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  EXPECT_EQ(AI_ContReadChannel(0, 0, 1, nullptr, 1024, 1000, 2), -106);
  convert(5000);
  EXPECT_FALSE(halfReady());
  EXPECT_FALSE(stopped());
  expectMisuse({{"startDuringRun", 1}});
}

TEST_F(StandInRun, WithASingleBufferCountsItsWordsAndEnds) {
  open();
  Words buffer(1536);
  ASSERT_EQ(AI_9111_Config(0, 1, 0, 0), 0);
  ASSERT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 1536, 1000, 2), 0);
  convert(1100);
  EXPECT_EQ(progress(), 1024U);
  convert(5000);
  EXPECT_TRUE(stopped());
  EXPECT_EQ(progress(), 1536U);
  EXPECT_EQ(buffer, counting(0, 1536));
}

TEST_F(StandInRun, ThatIsSynchronousReturnsWithItsWordsOrTimesOut) {
  open();
  Words buffer(512);
  ASSERT_EQ(AI_9111_Config(0, 1, 0, 0), 0);
  ASSERT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 512, 1000, 1), 0);
  EXPECT_EQ(buffer, counting(0, 512));
  ASSERT_EQ(AI_9111_Config(0, 2, 0, 0), 0);
  EXPECT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 512, 10'000, 1), -120);
}

TEST_F(StandInRun, WithAPostTriggerIsAsynchronousAndWaitsForTheSignal) {
  open();
  Words buffer(512);
  ASSERT_EQ(AI_9111_Config(0, 1, 2, 0), 0);
  EXPECT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 512, 1000, 1), -108);
  ASSERT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 512, 1000, 2), 0);
  convert(1000);
  EXPECT_EQ(progress(), 0U);
  onBoard([](sim::Board& board) { board.pulseTrigger(); });
  convert(512);
  EXPECT_TRUE(stopped());
  expectMisuse({{"badArgument", 1}});
}

TEST_F(StandInRun, WithAPreTriggerGoesRoundUntilItsCountAfterTheSignal) {
  open();
  Words buffer(512);
  ASSERT_EQ(AI_9111_Config(0, 1, 1, 100), 0);
  ASSERT_EQ(AI_ContReadChannel(0, 0, 1, buffer.data(), 512, 1000, 2), 0);
  convert(1000);
  onBoard([](sim::Board& board) { board.pulseTrigger(); });
  convert(1000);
  EXPECT_TRUE(stopped());
  EXPECT_EQ(clear(), 1100U % 512);
  EXPECT_EQ(buffer[1099 % 512], 1099);
}

}  // namespace
}  // namespace pci9111::standin
