#include <atomic>
#include <csignal>
#include <thread>

#include "dask/dask_rig.h"
#include "dask/survey.h"

namespace pci9111::testing {
namespace {

dask::Lookup lookupWithout(std::vector<std::string> names) {
  return [names = std::move(names)](const char* name) {
    return std::ranges::count(names, name) > 0 ? nullptr : standin::symbol(name);
  };
}

TEST(DaskLibrary, NamesEachFunctionThatIsMissing) {
  const CardError error = errorOf([] {
    dask::bindLibrary(lookupWithout({"GetActualRate", "AI_ContStatus"}), "/opt/old.so");
  });
  EXPECT_TRUE(mentions(error, {"/opt/old.so", "GetActualRate", "AI_ContStatus", "Install"}));
}

TEST(DaskLibrary, SaysWhenAFileIsMissingOrIsAnotherLibrary) {
  EXPECT_TRUE(mentions(errorOf([] { dask::loadLibrary("/nowhere/libpci_dask64.so"); }),
                       {"/nowhere/libpci_dask64.so", "does not exist", "`library`"}));
  const auto nothing = [](const char*) -> void* { return nullptr; };
  EXPECT_TRUE(mentions(errorOf([&] { dask::bindLibrary(nothing, "/lib/libm.so"); }),
                       {"/lib/libm.so", "is not PCIS-DASK"}));
}

TEST(DaskLibrary, DoesWithoutTheOptionalFunctions) {
  DaskRig rig({.open = false});
  rig.library = dask::bindLibrary(lookupWithout({"CTR_Read", "GetBaseAddr"}), "stand-in");
  EXPECT_EQ(dask::surveyCard(rig.library, rig.location).basePort, 0U);
  rig.open();
  rig->start(pacedRun(3, 100us));
  rig.run(300ms);
  EXPECT_GT(rig.segments().at(0).codes.size(), 2000U);
}

TEST(DaskOpening, ExplainsAnIndexWithoutACard) {
  DaskRig rig({.open = false});
  rig.location.index = 1;
  EXPECT_TRUE(mentions(errorOf([&] { rig.open(); }),
                       {"index 1", "Register_Card", "-13", "not installed", "PCIS-OPC"}));
  rig.location.index = 0;
  rig.open();
}

TEST(DaskOpening, DoesNotRegisterACardThatIsLocked) {
  DaskRig rig;
  const CardError error = errorOf([&] { dask::surveyCard(rig.library, rig.location); });
  EXPECT_EQ(error.code(), ErrorCode::InvalidState);
  EXPECT_EQ(rig.standIn.calls("Register_Card"), 1U);
}

TEST(DaskOpening, KeepsTheHandlerOfSigterm) {
  const auto ours = +[](int) {};
  const auto before = std::signal(SIGTERM, ours);
  const DaskRig rig;
  EXPECT_EQ(std::signal(SIGTERM, before), ours);
}

TEST(DaskOpening, LeavesEdoUndrivenOrDrivesItsInitialValue) {
  {
    DaskRig rig;
    EXPECT_EQ(rig.standIn.outputs().edoMode, 1);
  }
  DaskRig rig({.card = {.initial = {.extended = {0xF, 0x9}, .edoMode = EdoMode::Output}}});
  EXPECT_EQ(rig.standIn.outputs().edoMode, 2);
  EXPECT_EQ(rig.standIn.outputs().edo, 0x9);
}

TEST(DaskOpening, LeavesTheSafeOutputsIfTheFirstPollFails) {
  DaskRig rig(
      {.card = {.initial = {3072, {0xFFFF, 5}}, .safe = {1024, {0xFFFF, 0x8000}}}, .open = false});
  static dask::Result (*readPort)(dask::Word, dask::Word, dask::Wide*);
  readPort = std::exchange(rig.library.readPort.address, [](auto card, auto port, auto* value) {
    return port == 0 ? dask::Result{-207} : readPort(card, port, value);
  });
  EXPECT_TRUE(mentions(errorOf([&] { rig.open(); }), {"DI_ReadPort"}));
  EXPECT_EQ(rig.standIn.outputs(), (standin::Pins{1024, 0x8000, 0, 1}));
}

TEST(DaskOpening, UndoesTheDriveOfEdoBeforeAnyOtherRequest) {
  DaskRig rig({.open = false});
  static dask::Result (*configureEdo)(dask::Word, dask::Word);
  static std::function<void()> atConfigure;
  std::uint64_t others = 1;
  atConfigure = [&] {
    others = 0;
    for (const char* name : {"AI_AsyncClear", "DI_ReadPort", "DO_WritePort", "AI_ContStatus"}) {
      others += rig.standIn.calls(name);
    }
  };
  configureEdo = std::exchange(rig.library.configureEdo.address, [](auto card, auto mode) {
    atConfigure();
    return configureEdo(card, mode);
  });
  rig.open();
  EXPECT_EQ(others, 0U);
}

TEST(DaskOpening, ReleasesACardWhoseEdoCannotBeSet) {
  DaskRig rig({.open = false});
  rig.standIn.failCall("EDO_9111_Config", -207, 1);
  EXPECT_TRUE(mentions(errorOf([&] { rig.open(); }), {"EDO pins", "-207"}));
  EXPECT_EQ(rig.standIn.calls("Release_Card"), 1U);
  rig.open();
}

TEST(DaskOpening, RefusesACardThatIsGone) {
  DaskRig rig({.open = false});
  rig.standIn.setUnplugged(true);
  EXPECT_TRUE(mentions(errorOf([&] { rig.open(); }), {"all ones"}));
}

TEST(DaskClosing, StopsTheRunAndMovesNoOutput) {
  DaskRig rig;
  rig->outputs().write({1234, {0xFFFF, 0xA5C3}, {0xF, 0x6}, EdoMode::Output});
  rig->start(pacedRun(3, 10us));
  rig.run(10ms);
  rig.close();
  EXPECT_FALSE(rig.standIn.running());
  EXPECT_EQ(rig.standIn.outputs(), (standin::Pins{1234, 0xA5C3, 0x6, 2}));
}

TEST(DaskSurvey, TellsTheModelAndTheMemoryAndLeavesEdoUndriven) {
  for (const Model model : {Model::HR, Model::DG}) {
    DaskRig rig({.card = {.model = model}, .reservedKibibytes = 16, .open = false});
    rig.board([](sim::Board& board) { board.analog().hold(5, 0); });
    rig.location.model = Model::HR;
    const dask::Survey survey = dask::surveyCard(rig.library, rig.location);
    EXPECT_EQ(survey.guessedModel, model);
    EXPECT_EQ(survey.reservedKibibytes, 16);
    // Two halves of 100 ms at 100 kHz, rounded to 512 words of 2 bytes.
    EXPECT_EQ(survey.neededKibibytes, 2 * 20 * 512 * 2 / 1024);
    EXPECT_EQ(rig.standIn.outputs().edoMode, 1);
  }
}

// The stand-in counts calls that overlap as misuse.
TEST(DaskCards, TakeTurnsAtTheLibrary) {
  standin::Installed standIn({.cards = {{}, {}}}, [] {
    std::this_thread::yield();
    return Instant{};
  });
  const dask::Library library = dask::bindLibrary(standin::symbol, "stand-in");
  std::atomic<int> echoes = 0;
  const auto use = [&](int index) {
    const auto card = dask::openDaskCard(library, {Model::HR, index, ownLock(index)},
                                         std::make_shared<SteppedTime>());
    for (std::uint16_t word = 0; word < 50; ++word) {
      card->writeDigital(word);
      echoes += card->readDigital() == word ? 1 : 0;
    }
  };
  std::thread other(use, 1);
  use(0);
  other.join();
  EXPECT_EQ(echoes, 100);
  EXPECT_EQ(standIn.misuse(), standin::MisuseCounts{});
}

}  // namespace
}  // namespace pci9111::testing
