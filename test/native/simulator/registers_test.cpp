#include <gtest/gtest.h>

#include <functional>
#include <utility>

#include "bench.h"

namespace pci9111::sim {
namespace {

TEST(SimulatedRegisters, ChannelModeAndInterruptControlDoNotReadBackAsWritten) {
  Bench bench;
  bench.out8(0x06, 0x73);
  EXPECT_EQ(bench.in8(0x06), 0x03);
  bench.out8(0x0A, 0x15);
  EXPECT_EQ(bench.in8(0x0A) & 0x3F, 0x05);
  bench.out8(0x0C, 0x03);
  EXPECT_EQ(bench.in8(0x0A) & 0x3F, 0x35);
  EXPECT_EQ(bench.in8(0x0C) & 3, 0);
  bench.out8(0x0C, 0x08);
  EXPECT_EQ(bench.in8(0x0C) & 3, 1);
  EXPECT_NE(bench.in16(0x08) >> 8, 0) << "the undefined high byte must not be conveniently zero";
}

TEST(SimulatedRegisters, TheAnalogOutputFollowsTheManualsTableForBothJumperPositions) {
  struct Row {
    int code;
    double unipolar, bipolar;
  };
  Bench unipolar({.unipolarOutput = true});
  Bench bipolar;
  for (const Row row : {Row{0xFFF, 9.9976, 9.9951}, Row{0x800, 5, 0}, Row{0x7FF, 4.9976, -0.0049},
                        Row{0, 0, -10}}) {
    unipolar.out16(0x00, row.code);
    bipolar.out16(0x00, 0xF000 | row.code);
    EXPECT_NEAR(unipolar.board.meter().analogVolts, row.unipolar, 5e-5);
    EXPECT_NEAR(bipolar.board.meter().analogVolts, row.bipolar, 5e-5);
  }
}

TEST(SimulatedRegisters, TheMeterCountsOnlyWritesThatMoveAPin) {
  Bench bench;
  bench.out16(0x02, 0x0101);
  bench.out16(0x02, 0x0101);
  bench.out16(0x04, 0x5);  // The EDO pins are still inputs.
  bench.out16(0x02, 0x0100);
  const Meter meter = bench.board.meter();
  EXPECT_EQ(meter.digital, 0x0100);
  EXPECT_EQ(meter.digitalChanges, 2U);
  EXPECT_EQ(meter.extendedChanges, 0U);
  EXPECT_EQ(meter.analogChanges, 0U);
}

TEST(SimulatedRegisters, TheBridgeChoosesWhatTheEdoPinsShow) {
  Bench bench;
  bench.board.wiring().extendedInputs = 0x1;
  bench.board.wiring().edoInputs = 0x9;
  bench.out16(0x04, 0x6);
  bench.out8(0x06, 0xC0);
  EXPECT_FALSE(bench.board.meter().extendedDriven);
  for (const auto& [bits, pins] : {std::pair{0x0480, 0x6}, {0x0580, 0xC}, {0x0C80, 0x9}}) {
    bench.setEdoMode(bits);
    EXPECT_EQ(bench.board.meter().extended, pins);
    EXPECT_EQ(bench.in16(0x04) & 0xFF, pins << 4 | 0x1);
  }
  EXPECT_EQ(bench.board.misuse().total(), 0U);
}

TEST(SimulatedRegisters, LoopbackWiresOutputsToInputsAndStuckLinesWin) {
  Bench bench;
  bench.board.wiring() = {.loopback = true, .stuckHigh = 0x0001, .stuckLow = 0x8000};
  bench.out16(0x02, 0xFF00);
  bench.out16(0x04, 0x3);
  bench.setEdoMode(0x0480);
  EXPECT_EQ(bench.in16(0x02), 0x7F01);
  EXPECT_EQ(bench.in16(0x04) & 0xFF, 0x33);
}

TEST(SimulatedRegisters, AnUnpluggedCardReadsAllOnesAndReturnsAsAtPowerOn) {
  Bench bench;
  const Meter powerOn = bench.board.meter();
  EXPECT_NE(powerOn.digital, 0);
  EXPECT_NE(powerOn.analogVolts, 0);
  bench.out16(0x02, 0);
  bench.out16(0x00, 0x800);
  bench.out8(0x08, 3);
  bench.setEdoMode(0x0480);

  bench.board.setUnplugged(true);
  bench.out16(0x02, 0x1234);
  EXPECT_EQ(bench.in16(0x02), 0xFFFF);
  EXPECT_EQ(bench.board.read(Region::Bridge, 0x50, 4), 0xFFFF'FFFFU);

  bench.board.setUnplugged(false);
  EXPECT_EQ(bench.board.meter().digital, powerOn.digital);
  EXPECT_EQ(bench.board.meter().analogVolts, powerOn.analogVolts);
  EXPECT_FALSE(bench.board.meter().extendedDriven);
  EXPECT_EQ(bench.in8(0x08) & 0xF7, 0xE0);
}

void expectMisuse(Misuse kind, const std::function<void(Bench&)>& act, Options options = {}) {
  Bench bench(options);
  act(bench);
  const auto name = kMisuseNames.at(static_cast<std::size_t>(kind));
  EXPECT_EQ(bench.board.misuse()[kind], 1U) << name;
  EXPECT_EQ(bench.board.misuse().total(), 1U) << name;
}

TEST(SimulatedRegisters, AScanMayBeSteppedBySoftwareAsFastAsByThePacer) {
  Bench bench;
  bench.out8(0x06, 3);
  bench.out8(0x0A, 1);
  bench.waitUs(100);
  for (int conversion = 0; conversion < 8; ++conversion) {
    bench.out8(0x0E, 0);
    bench.waitUs(10);
  }
  EXPECT_EQ(bench.board.misuse().total(), 0U);
}

TEST(SimulatedRegisters, EachKindOfMisuseIsCountedAsItself) {
  using enum Misuse;
  expectMisuse(kUndefinedRegister, [](Bench& b) { b.in8(0x0E); });
  expectMisuse(kUndefinedRegister, [](Bench& b) { b.in8(0x46); });
  expectMisuse(kUndefinedRegister, [](Bench& b) { b.out16(0x1C, 0); });
  expectMisuse(kUndefinedRegister, [](Bench& b) { b.board.write(Region::Bridge, 0, 4, 0); });
  expectMisuse(kWrongWidth, [](Bench& b) { b.out8(0x02, 1); });
  expectMisuse(kWrongWidth, [](Bench& b) { b.board.read(Region::Base, 0x08, 4); });
  expectMisuse(kUndefinedGain, [](Bench& b) { b.out8(0x08, 5); });
  for (const std::uint32_t offset : {0x06, 0x08}) {
    expectMisuse(kUnsettledConversion, [&](Bench& b) {
      b.out8(offset, 1);
      b.waitUs(99);
      b.out8(0x0E, 0);
    });
  }
  expectMisuse(kTriggerTooSoon, [](Bench& b) {
    b.convert(0);
    b.out8(0x0E, 0);
  });
  expectMisuse(kBothTriggerModes, [](Bench& b) { b.out8(0x0A, 0x18); });
  expectMisuse(kMissingFeature, [](Bench& b) { b.out8(0x0A, 0x10); }, {.revision = 1});
  expectMisuse(kMissingFeature, [](Bench& b) { b.out8(0x0A, 0x10); }, {.hasPostTrigger = false});
  expectMisuse(kMissingFeature, [](Bench& b) { b.out8(0x0A, 0x20); }, {.revision = 2});
  expectMisuse(kBridgeMisread, [](Bench& b) { b.activeInterrupts(); }, {.unreadableBridge = true});
  expectMisuse(kIllegalCount, [](Bench& b) { b.load(1, 2, 1); });
  expectMisuse(kIllegalCount, [](Bench& b) {
    b.out8(0x46, 0x11);
    b.out8(0x40, 0x1A);
  });
  expectMisuse(kUnprogrammedCounter, [](Bench& b) { b.in8(0x42); });
  expectMisuse(kUnprogrammedCounter, [](Bench& b) { b.out8(0x44, 2); });
  expectMisuse(kBridgeBitsChanged, [](Bench& b) { b.board.write(Region::Bridge, 0x50, 2, 0x480); });
}

}  // namespace
}  // namespace pci9111::sim
