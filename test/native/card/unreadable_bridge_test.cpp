// A PLX 9050 at an address with bit 7 set. The rig fails a test in which the driver reads the
// bridge, or changes its CNTRL register wrongly.
#include "support/card_rig.h"

namespace pci9111::testing {
namespace {

const RigOptions kUnreadable{.revision = 1, .unreadableBridge = true};

TEST(UnreadableBridge, LeavesAcquisitionAndTheOtherLinesWorking) {
  for (const Transfer transfer : {Transfer::Auto, Transfer::Polling, Transfer::HalfFullPolling}) {
    CardRig rig(kUnreadable);
    wireInputs(rig, Model::HR);
    rig.board([](sim::Board& board) { board.wiring().extendedInputs = 0x9; });
    rig->start({.transfer = transfer, .lastInput = 3, .scans = 500});
    rig->outputs().write({.analogCode = 0xC00, .digital = {0xFFFF, 0x1234}});
    rig->card().setInterruptSources({.int2 = Int2Source::External});
    rig->card().clearInterrupts();
    rig.run(45ms);

    EXPECT_EQ(rig.segments().at(0).codes.size(), 2000U);
    EXPECT_TRUE(isUnbroken(rig.segments().at(0), 4));
    EXPECT_EQ(rig.meter().digital, 0x1234);
    EXPECT_EQ(rig.meter().analogVolts, 5);
    EXPECT_EQ(rig->readInputs().extended.inputs, 0x9);
    EXPECT_EQ(rig->card().readRegisters().sources.int2, Int2Source::External);
    EXPECT_FALSE(rig->card().readInterrupts().latchesKnown);
  }
}

TEST(UnreadableBridge, RefusesWhatNeedsItsReadsAndSaysWhy) {
  CardRig rig(kUnreadable);
  const std::vector<std::function<void(Controller&)>> commands = {
      [](Controller& card) { card.start({.transfer = Transfer::EocInterrupt}); },
      [](Controller& card) { card.start({.transfer = Transfer::HalfFullInterrupt}); },
      [](Controller& card) { card.readOnce({.input = 20, .multiplexed = true}); },
      [](Controller& card) { card.outputs().write({.edoMode = EdoMode::Output}); },
      [](Controller& card) {
        card.outputs().write({.extended = {1, 1}});
      },
      [](Controller& card) { card.card().edoMode(); },
      [](Controller& card) { card.card().setEdoMode(EdoMode::Channel); },
      [](Controller& card) { card.card().watchExternalEdges(true); },
  };
  for (const auto& command : commands) {
    const CardError error = rig->attempt(command).value_or(CardError(ErrorCode::Timeout, "taken"));
    EXPECT_EQ(error.code(), ErrorCode::NotSupported);
    EXPECT_NE(std::string(error.what()).find("PLX 9050"), std::string::npos) << error.what();
  }
  EXPECT_FALSE(rig.meter().extendedDriven);
}

}  // namespace
}  // namespace pci9111::testing
