#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "bench.h"

namespace pci9111::sim {
namespace {

TEST(SimulatedInputs, WordsFollowTheManualsTableAtEveryGainAndClip) {
  const auto hrRows = {std::pair{9.99969, 0x7FFF},
                       {5, 0x4000},
                       {0.00031, 1},
                       {0, 0},
                       {-0.00031, 0xFFFF},
                       {-5, 0xC000},
                       {-9.99969, 0x8001},
                       {-10, 0x8000},
                       {12, 0x7FFF},
                       {-12, 0x8000}};
  const auto dgRows = {std::pair{9.9951, 0x7FF5}, {5, 0x4005},  {0.0049, 0x0015}, {0.0024, 0x0005},
                       {-0.0049, 0xFFF5},         {-5, 0xC005}, {-10, 0x8005},    {12, 0x7FF5}};
  for (const int bits : {16, 12}) {
    Bench bench({.bits = bits});
    for (int gainCode = 0; gainCode <= 4; ++gainCode) {
      for (const auto& [volts, word] : bits == 16 ? hrRows : dgRows) {
        bench.board.analog().hold(5, volts / (1 << gainCode));
        EXPECT_EQ(bench.convert(5, gainCode), word) << volts << " V, gain code " << gainCode;
      }
    }
    EXPECT_EQ(bench.board.misuse().total(), 0U);
  }
}

TEST(SimulatedInputs, TheCounterStepsTheTwelveBitCodeOfADgAndWraps) {
  Bench bench({.bits = 12});
  bench.countOn(3);
  for (int n = 0; n < 4100; ++n) ASSERT_EQ(bench.convert(3), (n % 4096) << 4 | 3);
}

TEST(SimulatedInputs, AHeldPinOverridesItsSignalUntilReleasedAndADeadOneOverridesBoth) {
  Bench bench;
  Signal wire;
  wire.kind = Signal::Kind::kAnalogOutput;
  bench.board.analog().setSignal(0, wire);
  bench.out16(0x00, 0xC00);
  bench.board.analog().hold(0, -5);
  EXPECT_EQ(bench.convert(0), 0xC000);
  bench.board.analog().hold(0, NAN);
  EXPECT_EQ(bench.convert(0), 0x4000);
  bench.board.analog().setDead(0, true);
  EXPECT_EQ(bench.convert(0), 0);
}

TEST(SimulatedInputs, MultiplexersFollowTheEdoPins) {
  Bench bench({.inputs = 64});
  bench.board.analog().hold(5, -5);
  bench.board.analog().hold(37, 5);
  EXPECT_EQ(bench.convert(37), 0xC000) << "the address does not leave the card in EDO mode 1";
  bench.setEdoMode(0x0580);
  EXPECT_EQ(bench.convert(37), 0x4000);
  EXPECT_EQ(bench.convert(0xF5), 0) << "no board is fitted there";
}

TEST(SimulatedInputs, NoiseHasTheRmsAskedFor) {
  Bench bench;
  Signal noisy;
  noisy.noiseVolts = 0.5;
  bench.board.analog().setSignal(0, noisy);
  double squares = 0;
  for (int n = 0; n < 10'000; ++n) {
    squares += std::pow(static_cast<std::int16_t>(bench.convert(0)) * 10.0 / 32768, 2);
  }
  EXPECT_NEAR(std::sqrt(squares / 10'000), 0.5, 0.02);
}

TEST(SimulatedInputs, NoiseIsGaussianAndWhite) {
  constexpr int kDraws = 400'000;
  Noise noise;
  std::array<int, 4> within{};
  double sum = 0;
  double products = 0;
  double previous = 0;
  for (int n = 0; n < kDraws; ++n) {
    const double value = noise.next();
    for (int sigmas = 1; sigmas <= 3; ++sigmas) within[sigmas] += std::abs(value) < sigmas ? 1 : 0;
    sum += value;
    products += value * previous;
    previous = value;
  }
  EXPECT_NEAR(within[1], 0.6827 * kDraws, 0.003 * kDraws);
  EXPECT_NEAR(within[2], 0.9545 * kDraws, 0.0015 * kDraws);
  EXPECT_NEAR(within[3], 0.9973 * kDraws, 0.0004 * kDraws);
  EXPECT_NEAR(sum / kDraws, 0, 0.006);
  EXPECT_NEAR(products / kDraws, 0, 0.006);
}

TEST(SimulatedSignals, WavesHaveTheirShape) {
  Signal wave;
  wave.offset = 1;
  wave.amplitude = 2;
  wave.frequencyHz = 10;
  wave.dutyCycle = 0.25;
  const auto expectAt = [&](Signal::Kind kind, double turns, double volts) {
    wave.kind = kind;
    EXPECT_NEAR(wave.voltsAt(100 + turns / 10, 0), volts, 1e-6) << turns;
  };
  using enum Signal::Kind;
  expectAt(kSine, 1.0 / 12, 2);
  expectAt(kSine, 0.75, -1);
  expectAt(kTriangle, 0.125, 2);
  expectAt(kTriangle, 0.25, 3);
  expectAt(kTriangle, 0.75, -1);
  expectAt(kSquare, 0.24, 3);
  expectAt(kSquare, 0.26, -1);
  wave.phaseDegrees = -90;
  expectAt(kSine, 0, -1);
}

TEST(SimulatedSignals, ASineAgreesWithTheLibrarysAtEveryAngle) {
  Signal wave;
  wave.kind = Signal::Kind::kSine;
  wave.amplitude = 1;
  wave.frequencyHz = 1;
  wave.phaseDegrees = -720;
  for (int step = 0; step <= 4000; ++step) {
    const double turns = step / 1000.0;
    ASSERT_NEAR(wave.voltsAt(turns, 0), std::sin(2 * std::numbers::pi * turns), 1e-11) << turns;
  }
}

TEST(SimulatedSignals, AReplayHoldsEachRowThenLoopsOrStays) {
  Signal replay;
  replay.kind = Signal::Kind::kReplay;
  replay.recording = {1, 2, 3};
  replay.frequencyHz = 10;
  EXPECT_EQ(replay.voltsAt(0.19, 0), 2);
  EXPECT_EQ(replay.voltsAt(0.31, 0), 1);
  replay.loop = false;
  EXPECT_EQ(replay.voltsAt(0.31, 0), 3);
}

}  // namespace
}  // namespace pci9111::sim
