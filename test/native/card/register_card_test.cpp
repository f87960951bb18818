#include "support/card_rig.h"

namespace pci9111::testing {
namespace {

TEST(SingleReading, GivesTheManualsCodesOnBothModelsAtEachGain) {
  struct Row {
    double volts;
    int hr;
    int dg;
  };
  for (const Model model : {Model::HR, Model::DG}) {
    CardRig rig({.card = {.model = model}});
    for (const int gain : {1, 2, 4, 8, 16}) {
      for (const Row row :
           {Row{9.99969, 32767, 2047}, Row{5, 16384, 1024}, Row{0, 0, 0}, Row{-0.00031, -1, 0},
            Row{-0.00488, -16, -1}, Row{-5, -16384, -1024}, Row{-10, -32768, -2048}}) {
        rig.hold(15, row.volts / gain);
        EXPECT_EQ(rig->readOnce({.input = 15, .gain = gain}).code,
                  model == Model::HR ? row.hr : row.dg)
            << row.volts << " V at gain " << gain;
      }
    }
  }
}

TEST(SingleReading, IsRefusedDuringARun) {
  CardRig rig;
  rig->start(pacedRun(0, 1ms));
  EXPECT_EQ(rig.refusal([](Controller& card) { card.readOnce({}); }), ErrorCode::InvalidState);
}

TEST(Presence, AllOnesIsALegalWordWhileTheCardIsThere) {
  CardRig rig;
  rig.board([](sim::Board& board) { board.wiring().digitalInputs = 0xFFFF; });
  rig.hold(0, -0.00031);
  EXPECT_EQ(rig->readInputs().digital, 0xFFFF);
  rig->start(pacedRun(0, 10us));
  rig.run(21ms);
  EXPECT_EQ(rig.segments().at(0).codes.at(1000), -1);
  EXPECT_FALSE(rig->failed());
}

TEST(Presence, NoCommandSucceedsOnACardThatIsGone) {
  const std::vector<std::function<void(Controller&)>> commands = {
      [](Controller& c) { c.readInputs(); },
      [](Controller& c) { c.readOnce({}); },
      [](Controller& c) { c.start(pacedRun(0, 1ms)); },
      [](Controller& c) { c.start({.clock = SampleClock::Software}); },
      [](Controller& c) { c.outputs().write({.analogCode = 1}); },
      [](Controller& c) {
        c.outputs().pulse({1, 1}, 5ms);
      },
      [](Controller& c) { c.outputs().write({.edoMode = EdoMode::Output}); },
      [](Controller& c) { c.card().programCounter(1, {}); },
      [](Controller& c) { c.card().readCounter(1); },
      [](Controller& c) { c.card().latchCounter(1); },
      [](Controller& c) { c.card().stopCounter(1); },
      [](Controller& c) { c.card().setInterruptSources({}); },
      [](Controller& c) { c.card().readInterrupts(); },
      [](Controller& c) { c.card().clearInterrupts(); },
      [](Controller& c) { c.card().watchExternalEdges(true); },
      [](Controller& c) { c.card().readRegisters(); },
  };
  for (std::size_t index = 0; index < commands.size(); ++index) {
    CardRig rig({.card = {.safe = {.analogCode = 0}}});
    rig.board([](sim::Board& board) { board.setUnplugged(true); });
    EXPECT_EQ(rig.refusal(commands[index]), ErrorCode::DeviceFailure) << "command " << index;
    EXPECT_EQ(rig.all<FailedEvent>().size(), 1U);
    EXPECT_EQ(rig.all<InputsEvent>().size(), 1U) << "all ones passed for DI";
    EXPECT_EQ(rig.all<OutputsEvent>().size(), 1U) << "a write passed for done";
  }
}

TEST(Presence, WordsReadAfterTheCardWentAreNotPassedOn) {
  CardRig rig;
  rig.hold(0, 5);
  rig->start(pacedRun(0, 10us));
  rig.run(30ms);
  rig.beforeFifoRead = [&] { rig.board([](sim::Board& board) { board.setUnplugged(true); }); };
  rig.run(30ms);

  const auto codes = rig.segments().at(0).codes;
  EXPECT_GT(codes.size(), 2000U);
  EXPECT_EQ(codes, std::vector<std::int16_t>(codes.size(), 16384));
  EXPECT_EQ(rig.all<EndedEvent>().at(0).reason, EndReason::Failed);

  rig.board([](sim::Board& board) { board.setUnplugged(false); });
  rig.open();
  EXPECT_EQ(rig->readOnce({}).code, 16384);
}

TEST(Presence, ACardThatWentDuringAFreezeFailedAsTheFreezeBegan) {
  CardRig rig;
  rig.run(50ms);
  const Instant frozenAt = rig.now();
  rig.board([](sim::Board& board) { board.setUnplugged(true); });
  rig.stall(60s);
  rig.run(50ms);
  EXPECT_LE(rig.all<FailedEvent>().at(0).at, frozenAt + CardOptions{}.pollInterval);
}

TEST(Presence, APacerThatStopsFailsTheCard) {
  CardRig rig;
  rig->start(pacedRun(0, 1ms));
  rig.board([](sim::Board& board) { board.write(Region::Base, reg::mode::kOffset, 1, 0); });
  rig.run(2100ms);
  EXPECT_NE(rig.all<FailedEvent>().at(0).message.find("pacer"), std::string::npos);
}

TEST(Presence, AnHrThatWasCalledADgFailsWithTheRemedy) {
  CardRig rig({.card = {.model = Model::DG}, .fitted = Model::HR});
  rig->start(pacedRun(15, 10us));
  rig.run(100ms);
  EXPECT_NE(rig.all<FailedEvent>().at(0).message.find("model to HR"), std::string::npos);
}

TEST(DriverCounters, CountDownInBinaryAndBcdUntilStopped) {
  for (const bool bcd : {false, true}) {
    CardRig rig;
    rig->card().programCounter(1, {.mode = 0, .count = 9000, .bcd = bcd});
    rig.stall(1ms);  // 2,000 clocks, of which the first loads the count
    EXPECT_EQ(rig->card().latchCounter(1), 7001);
    const CounterState state = rig->card().stopCounter(1);
    EXPECT_EQ(state.count, 7001);
    EXPECT_EQ(state.bcd, bcd);
    EXPECT_FALSE(state.output || state.nullCount);
    rig.stall(10ms);
    EXPECT_FALSE(rig->card().readCounter(1).output) << "it ran on to zero";
  }
}

TEST(DriverCounters, ReadBackEachMode) {
  CardRig rig;
  for (int counter = 0; counter < 3; ++counter) {
    for (int mode = 0; mode <= 5; ++mode) {
      rig->card().programCounter(counter, {.mode = mode, .count = 100});
      const CounterState state = rig->card().readCounter(counter);
      EXPECT_EQ(state.mode, mode);
      EXPECT_EQ(state.output, mode != 0);
      EXPECT_TRUE(state.nullCount);
    }
  }
}

TEST(DriverCounters, AreHeldOnlyByARunThatUsesThem) {
  CardRig rig;
  const auto program = [&](int counter) {
    return rig.refusal([=](Controller& c) { c.card().programCounter(counter, {.count = 5}); });
  };
  rig->start(pacedRun(0, 1ms));
  EXPECT_EQ(program(0), std::nullopt);
  EXPECT_EQ(program(1), ErrorCode::InvalidState);
  EXPECT_EQ(program(2), ErrorCode::InvalidState);
  EXPECT_EQ(rig->card().readCounter(2).mode, 2);
  rig->start(
      {.clock = SampleClock::External, .trigger = Trigger::Pre, .conversionsAfterTrigger = 9});
  EXPECT_EQ(program(0), ErrorCode::InvalidState);
  EXPECT_EQ(program(1), std::nullopt);
}

TEST(DriverInterrupts, StayRaisedUntilTheUserClearsThem) {
  CardRig rig;
  RunSettings settings = pacedRun(0, 1ms);
  settings.transfer = Transfer::EocInterrupt;
  rig->start(settings);
  rig.run(5ms);
  EXPECT_EQ(
      rig.refusal([](Controller& c) { c.card().setInterruptSources({Int1Source::HalfFull}); }),
      ErrorCode::InvalidState);
  rig->stop();
  EXPECT_TRUE(rig->card().readInterrupts().int1);
  EXPECT_TRUE(rig->card().readInterrupts().int2);
  rig->card().clearInterrupts();
  EXPECT_FALSE(rig->card().readInterrupts().int1);
  EXPECT_FALSE(rig->card().readInterrupts().int2);
}

TEST(DriverInterrupts, EdgesAndATransferShareTheOneClear) {
  for (const bool interrupts : {true, false}) {
    CardRig rig({.interrupts = interrupts});
    rig.wireCounter(0);
    RunSettings settings = pacedRun(0, 10us);
    settings.transfer = Transfer::HalfFullInterrupt;
    settings.deliveryInterval = 1s;
    rig->start(settings);
    rig.run(3ms);
    rig->card().watchExternalEdges(true);
    for (int edge = 0; edge < 30; ++edge) {
      rig.board([](sim::Board& board) { board.pulseExternal(); });
      rig.stall(1100us);
      rig->card().clearInterrupts();
      rig.run(1300us);
    }
    rig->stop();
    EXPECT_EQ(rig.all<EdgeEvent>().size(), 30U);
    EXPECT_TRUE(rig.all<OverrunEvent>().empty());
    EXPECT_TRUE(countsUp(rig.segments().at(0).codes, 1));
  }
}

TEST(DriverInterrupts, NeverReachAHostThatPolls) {
  CardRig rig({.interrupts = false});
  RunSettings settings = pacedRun(0, 10us);
  settings.transfer = Transfer::EocInterrupt;
  rig->start(settings);
  rig.stall(1ms);
  rig.board([](sim::Board& board) { EXPECT_FALSE(board.interrupting()); });
}

TEST(DriverRegisters, ShowTheRun) {
  CardRig rig;
  rig->card().setInterruptSources({Int1Source::HalfFull, Int2Source::External});
  RunSettings settings = pacedRun(6, 10us);
  settings.gain = 8;
  rig->start(settings);
  rig.stall(6009us);  // 600 conversions
  const RegisterSnapshot seen = rig->card().readRegisters();
  EXPECT_EQ(seen.channel, 6);
  EXPECT_EQ(seen.scanPosition, 600 % 7);
  EXPECT_EQ(seen.gain, 8);
  EXPECT_EQ(seen.clock, SampleClock::Pacer);
  EXPECT_TRUE(seen.autoScan && seen.fifoHalfFull);
  EXPECT_FALSE(seen.fifoEmpty || seen.fifoFull || seen.triggerEvent);
  EXPECT_EQ(seen.sources.int1, Int1Source::HalfFull);
  EXPECT_EQ(seen.sources.int2, Int2Source::External);
}

}  // namespace
}  // namespace pci9111::testing
