#include "dask/dask_rig.h"

namespace pci9111::testing {
namespace {

// As with nothing wired to DI and EDI, whose pull-ups then look like a card that is gone.
void driveAllOnes(DaskRig& rig) {
  rig->outputs().write({0, {0xFFFF, 0xFFFF}, {0xF, 0xF}, EdoMode::Output});
}

TEST(DaskLines, ReadBackWhatIsWritten) {
  DaskRig rig;
  rig->outputs().write({4095, {0xFFFF, 0x8001}, {0xF, 0xA}, EdoMode::Output});
  EXPECT_EQ(rig.standIn.outputs(), (standin::Pins{4095, 0x8001, 0xA, 2}));
  const InputState inputs = rig->readInputs();
  EXPECT_EQ(inputs.digital, 0x8001);
  EXPECT_EQ(inputs.extended, (ExtendedLines{0xA, 0xA}));
  for (const EdoMode mode : {EdoMode::Channel, EdoMode::Input}) {
    rig->outputs().write({.edoMode = mode});
    EXPECT_EQ(rig.standIn.outputs().edoMode, static_cast<int>(mode));
  }
}

TEST(DaskReadings, AreRightAtOnceAfterAChangeOfRange) {
  for (const Model model : {Model::HR, Model::DG}) {
    DaskRig rig({.card = {.model = model}});
    rig.board([](sim::Board& board) { board.analog().hold(9, -0.3125); });
    const int codesPerTenVolts = model == Model::HR ? 32768 : 2048;
    for (const int gain : {16, 1, 8, 8, 2, 4}) {
      EXPECT_EQ(rig->readOnce({9, gain}).code, -codesPerTenVolts / 32 * gain);
    }
    EXPECT_EQ(rig.standIn.calls("AI_ReadChannel"), 6U + 5U);
  }
}

TEST(DaskReadings, RefuseExternalMultiplexers) {
  DaskRig rig({.card = {.initial = {.edoMode = EdoMode::Channel}}});
  EXPECT_EQ(errorOf([&] { rig->readOnce({.input = 20, .multiplexed = true}); }).code(),
            ErrorCode::NotSupported);
  const RunSettings run{.clock = SampleClock::Software, .lastInput = 20, .multiplexed = true};
  EXPECT_EQ(errorOf([&] { rig->start(run); }).code(), ErrorCode::NotSupported);
}

TEST(DaskPresence, AllOnesFromACardThatIsThereAreValues) {
  DaskRig rig;
  driveAllOnes(rig);
  rig.board([](sim::Board& board) { board.analog().hold(4, -10.0 / 32768); });
  EXPECT_EQ(rig->readOnce({4, 1}).code, -1);
  rig.standIn.setExternalClock(50);
  for (const RunSettings& run : {pacedRun(3, 10us), pacedRun(3, 1ms), externalRun(3, 20ms)}) {
    rig->start(run);
    rig.run(250ms);
    EXPECT_EQ(rig->readInputs().digital, 0xFFFF);
  }
  EXPECT_FALSE(rig->failed());
  EXPECT_EQ(rig.overruns(), 0U);
}

TEST(DaskPresence, ACardThatIsGoneFailsEveryReadAndWrite) {
  const std::vector<std::function<void(Card&)>> requests{
      [](Card& card) { card.writeAnalog(1); },
      [](Card& card) { card.writeDigital(1); },
      [](Card& card) { card.writeExtended(1); },
      [](Card& card) { card.setEdoMode(EdoMode::Input); },
      [](Card& card) { card.readDigital(); },
      [](Card& card) { card.readExtended(); },
  };
  const std::vector<std::optional<RunSettings>> runs{std::nullopt, pacedRun(3, 300us),
                                                     externalRun(3, 1ms)};
  for (const auto& request : requests) {
    for (const auto& run : runs) {
      DaskRig rig;
      driveAllOnes(rig);
      if (run) rig->start(*run);
      rig.run(5ms);
      rig.standIn.setUnplugged(true);
      EXPECT_EQ(errorOf([&] { request(rig->card()); }).code(), ErrorCode::DeviceFailure);
    }
  }
  DaskRig rig;
  rig.standIn.setUnplugged(true);
  EXPECT_EQ(errorOf([&] { rig->readOnce({}); }).code(), ErrorCode::DeviceFailure);
}

TEST(DaskPresence, ACounterThatHoldsAllOnesCostsOneGapAndNoFailure) {
  DaskRig rig({.open = false});
  rig.library.readCounter.address = [](dask::Word, dask::Word, dask::Wide* count) -> dask::Result {
    *count = 0xFFFF;
    return 0;
  };
  rig.open();
  driveAllOnes(rig);
  rig->start(pacedRun(3, 100us));
  rig.run(500ms);
  EXPECT_FALSE(rig->failed());
  EXPECT_EQ(rig.overruns(), 1U);
  EXPECT_GT(rig.segments().back().codes.size(), 3000U);
}

TEST(DaskPresence, WithoutTheCounterALossShowsWhenThePacedScanStops) {
  for (const Nanos period : {10us, 100us, 1500us}) {
    DaskRig rig({.card = {.pollInterval = 100ms}});
    rig.standIn.failCall("CTR_Read", -5);
    rig->start(pacedRun(3, period));
    rig.run(period * 2000);
    rig.standIn.setUnplugged(true);
    rig.run(period * 1024 + 110ms);
    const auto failures = rig.all<FailedEvent>();
    ASSERT_EQ(failures.size(), 1U);
    EXPECT_TRUE(mentions({ErrorCode::DeviceFailure, failures[0].message}, {"all ones"}));
  }
}

TEST(DaskErrors, FailTheCardAndShowTheFunctionAndTheNumber) {
  for (const char* name :
       {"AI_ReadChannel", "GetActualRate", "AI_InitialMemoryAllocated", "AI_9111_Config",
        "AI_AsyncDblBufferMode", "AI_ContScanChannels", "AI_ContStatus", "AI_AsyncCheck",
        "AI_AsyncDblBufferHalfReady", "AI_AsyncDblBufferTransfer", "AI_AsyncDblBufferOverrun",
        "DI_ReadPort", "DO_WritePort", "AO_WriteChannel"}) {
    SCOPED_TRACE(name);
    DaskRig rig;
    rig.standIn.failCall(name, -999);
    rig->attempt([](Controller& card) {
      card.outputs().write({1, {1, 1}});
      card.start(pacedRun(3, 100us));
    });
    rig.run(150ms);
    const auto failures = rig.all<FailedEvent>();
    ASSERT_EQ(failures.size(), 1U);
    EXPECT_TRUE(mentions({ErrorCode::DeviceFailure, failures[0].message}, {name, "-999"}));
    EXPECT_TRUE(rig.all<BlockEvent>().empty());
    EXPECT_FALSE(rig.standIn.running());
  }
}

}  // namespace
}  // namespace pci9111::testing
