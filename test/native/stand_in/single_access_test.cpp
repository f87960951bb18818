#include "stand_in/desk.h"

namespace pci9111::standin {
namespace {

using StandInReading = Desk;
using StandInLines = Desk;
using StandInCounter = Desk;

// By the 8254's read-back command, which the library itself does not offer.
int modeOfCounterZero(sim::Board& board) {
  board.write(Region::Base, 0x46, 1, 0b1110'0010);
  return static_cast<int>(board.read(Region::Base, 0x40, 1) >> 1 & 7);
}

TEST_F(StandInReading, IsWrongTheFirstTimeAfterAChangeOfRange) {
  open();
  ASSERT_EQ(AO_WriteChannel(0, 0, 0x900), 0);  // 1.25 V
  EXPECT_EQ(reading(1, 1), 4096);
  EXPECT_NE(reading(1, 3), 16'384);
  EXPECT_EQ(reading(1, 3), 16'384);
}

TEST_F(StandInReading, Takes100MicrosecondsAndOneConversion) {
  open({.wait = [this](Nanos duration) { now += duration; }});
  const Instant before = now;
  reading(0, 1);
  EXPECT_EQ(now - before, 108us);
}

TEST_F(StandInReading, DoesNotDelayALaterRunOnAClockThatStoodStill) {
  open();
  for (int count = 0; count < 100; ++count) reading(1, 1);
  ASSERT_EQ(start(0, 1024, 1000), 0);
  convert(512);
  EXPECT_TRUE(halfReady());
}

TEST_F(StandInReading, NeedsOneOf16InputsAndFiveRanges) {
  open();
  U16 word = 0;
  EXPECT_EQ(AI_ReadChannel(0, 16, 1, &word), -6);
  EXPECT_EQ(AI_ReadChannel(0, 15, 0, &word), -7);
  EXPECT_EQ(AI_ReadChannel(0, 15, 6, &word), -7);
  expectMisuse({{"badArgument", 3}});
}

TEST_F(StandInReading, OfAnUnpluggedCardIsAllOnesAndNoError) {
  open();
  dask->setUnplugged(true);
  EXPECT_EQ(reading(2, 1), 0xFFFF);
  EXPECT_EQ(ask<U32>(DI_ReadPort, 0), 0xFFFFU);
  EXPECT_EQ(ask<U32>(DI_ReadPort, 1), 0xFFU);
  EXPECT_EQ(status(), 0xF);
  ASSERT_EQ(start(0, 1024, 1000), 0);
  convert(5000);
  EXPECT_FALSE(halfReady());
}

TEST_F(StandInLines, ReadBackIsACopyAndNotThePins) {
  open({.resetClearsOutputs = true});
  ASSERT_EQ(DO_WritePort(0, 0, 0x1234), 0);
  ASSERT_EQ(Release_Card(0), 0);
  ASSERT_EQ(Register_Card(21, 0), 0);
  EXPECT_EQ(ask<U32>(DO_ReadPort, 0), 0x1234U);
  EXPECT_EQ(ask<U32>(DI_ReadPort, 0), 0U);
}

TEST_F(StandInLines, EdiPortHasTheEdoPinsAboveItsOwn) {
  open();
  onBoard([](sim::Board& board) { board.wiring() = {.extendedInputs = 3, .edoInputs = 5}; });
  ASSERT_EQ(DO_WritePort(0, 1, 9), 0);
  EXPECT_EQ(ask<U32>(DI_ReadPort, 1), 0x03U);
  ASSERT_EQ(EDO_9111_Config(0, 2), 0);
  EXPECT_EQ(ask<U32>(DI_ReadPort, 1), 0x93U);
  ASSERT_EQ(EDO_9111_Config(0, 1), 0);
  EXPECT_EQ(ask<U32>(DI_ReadPort, 1), 0x53U);
}

TEST_F(StandInLines, PolarityMovesNothingAndACodeIsCutTo12Bits) {
  open();
  ASSERT_EQ(AO_WriteChannel(0, 0, 0x1ABC), 0);
  ASSERT_EQ(AO_9111_Config(0, 0), 0);
  EXPECT_EQ(dask->outputs().analogCode, 0xABC);
  EXPECT_EQ(AO_WriteChannel(0, 1, 0), -6);
  EXPECT_EQ(DO_WritePort(0, 2, 0), -6);
  expectMisuse({{"badArgument", 2}, {"valueTooWide", 1}});
}

TEST_F(StandInCounter, IsReprogrammedByTheStartAndTheEndOfAnyRun) {
  open();
  ASSERT_EQ(CTR_Setup(0, 0, 3, 1000, 0), 0);
  EXPECT_EQ(onBoard(modeOfCounterZero), 3);
  ASSERT_EQ(start(0, 1024, 1000), 0);
  EXPECT_NE(onBoard(modeOfCounterZero), 3);
  ASSERT_EQ(CTR_Setup(0, 0, 3, 1000, 0), 0);
  clear();
  EXPECT_NE(onBoard(modeOfCounterZero), 3);
}

TEST_F(StandInCounter, LoadsItsCountAtTheNextConversion) {
  open();
  ASSERT_EQ(CTR_Setup(0, 0, 0, 0x1234, 0), 0);
  reading(0, 1);
  EXPECT_EQ(ask<U32>(CTR_Read, 0), 0x1234U);
  ASSERT_EQ(CTR_Update(0, 0, 0x4321), 0);
  reading(0, 1);
  EXPECT_EQ(ask<U32>(CTR_Read, 0), 0x4321U);
}

TEST_F(StandInCounter, RefusesBadArgumentsAndPassesOnTheSimulatorsMisuse) {
  open();
  EXPECT_EQ(CTR_Setup(0, 0, 6, 2, 0), -18);
  EXPECT_EQ(CTR_Setup(0, 1, 0, 2, 0), -19);
  EXPECT_EQ(CTR_Clear(0, 0, 2), -20);
  EXPECT_EQ(CTR_Setup(0, 0, 0, 2, 2), -21);
  EXPECT_EQ(CTR_Setup(0, 0, 0, 65'536, 0), -50);
  EXPECT_EQ(CTR_Setup(0, 0, 2, 1, 0), 0);
  expectMisuse({{"badArgument", 5}, {"illegalCount", 1}});
}

}  // namespace
}  // namespace pci9111::standin
