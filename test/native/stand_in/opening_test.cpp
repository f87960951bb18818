#include <array>
#include <csignal>
#include <cstring>
#include <thread>
#include <utility>

#include "stand_in/desk.h"

namespace pci9111::standin {
namespace {

using StandInOpening = Desk;
using StandInCall = Desk;

auto handlerOf(int signal) {
  struct sigaction action {};
  sigaction(signal, nullptr, &action);
  return action.sa_handler;
}

TEST_F(StandInOpening, CountsBothModelsTogetherAndChecksNeither) {
  install({.cards = {{.model = Model::HR}, {.model = Model::DG}}});
  ASSERT_EQ(Register_Card(21, 1), 0);
  EXPECT_EQ(ask<U16>(GetCardType), 21);
  EXPECT_EQ(reading(5, 1), 5);  // a DG's word ends in the input's number
  EXPECT_EQ(Register_Card(20, 0), 1);
  EXPECT_EQ(Register_Card(21, 2), -13);
  U16 type = 0;
  U16 index = 9;
  ASSERT_EQ(GetCardIndexFromID(1, &type, &index), 0);
  EXPECT_EQ(type, 20);
  EXPECT_EQ(index, 0);
}

TEST_F(StandInOpening, FailsWithoutADriver) {
  install({.driver = false});
  EXPECT_EQ(Register_Card(21, 0), -13);
  EXPECT_EQ(Register_Card(999, 0), -1);
  expectMisuse({{"badArgument", 1}});
}

TEST_F(StandInOpening, Has32Ids) {
  install({});
  for (int id = 0; id < 32; ++id) EXPECT_EQ(Register_Card(21, 0), id);
  EXPECT_EQ(Register_Card(21, 0), -3);
  expectMisuse({{"secondOpening", 31}});
}

TEST_F(StandInOpening, MakesEdoDriveAndLeavesTheOtherOutputs) {
  open();
  ASSERT_EQ(AO_WriteChannel(0, 0, 0x123), 0);
  ASSERT_EQ(DO_WritePort(0, 0, 0x4567), 0);
  ASSERT_EQ(DO_WritePort(0, 1, 9), 0);
  ASSERT_EQ(EDO_9111_Config(0, 2), 0);
  ASSERT_EQ(Release_Card(0), 0);
  EXPECT_EQ(dask->outputs(), (Pins{0x123, 0x4567, 9, 2}));
  ASSERT_EQ(Register_Card(21, 0), 0);
  EXPECT_EQ(dask->outputs(), (Pins{0x123, 0x4567, 0, 3}));
}

TEST_F(StandInOpening, MayClearTheOutputsIfItIsTheFirst) {
  open({.resetClearsOutputs = true});
  EXPECT_EQ(dask->outputs(), (Pins{0, 0, 0, 3}));
  ASSERT_EQ(DO_WritePort(0, 0, 0x4567), 0);
  ASSERT_EQ(Register_Card(21, 0), 1);
  EXPECT_EQ(dask->outputs().digital, 0x4567);
  expectMisuse({{"secondOpening", 1}});
}

TEST_F(StandInOpening, ASecondTimeSpoilsARun) {
  open();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  convert(512);
  EXPECT_EQ(nextHalf(), counting(0, 512));
  ASSERT_EQ(Register_Card(21, 0), 1);
  convert(1);
  EXPECT_EQ(nextHalf(), Words(512, 512));
  expectMisuse({{"secondOpening", 1}});
}

TEST_F(StandInOpening, ResetsTheCardButTheRunOutlastsARelease) {
  open();
  ASSERT_EQ(start(0, 4096, 1000), 0);
  ASSERT_EQ(Release_Card(0), 0);
  convert(600);
  ASSERT_EQ(Register_Card(21, 0), 0);
  convert(5000);
  EXPECT_EQ(AI_9111_Config(0, 1, 0, 0), -106);
  EXPECT_EQ(clear(), 512U);
  EXPECT_EQ(AI_9111_Config(0, 1, 0, 0), 0);
  expectMisuse({{"configDuringRun", 1}, {"releaseDuringRun", 1}});
}

TEST_F(StandInOpening, InstallsSignalHandlers) {
  for (const int signal : {SIGTERM, 59, 62}) std::signal(signal, SIG_DFL);
  open();
  for (const int signal : {SIGTERM, 59, 62}) EXPECT_NE(handlerOf(signal), SIG_DFL) << signal;
}

TEST_F(StandInCall, NeedsARegisteredId) {
  open();
  EXPECT_EQ(DO_WritePort(32, 0, 0), -2);
  EXPECT_EQ(DO_WritePort(1, 0, 0), -4);
  EXPECT_EQ(Release_Card(0), 0);
  EXPECT_EQ(Release_Card(0), -4);
  expectMisuse({{"unregisteredCard", 3}});
}

TEST_F(StandInCall, ForAnotherCardIsRefusedOrNotThere) {
  open();
  EXPECT_EQ(reinterpret_cast<I16 (*)(U16)>(symbol("AI_ContBufferReset"))(0), -5);
  EXPECT_EQ(symbol("AI_AsyncDblBufferHandled"), nullptr);
  EXPECT_EQ(symbol("AI_SetTimeOut"), nullptr);
  expectMisuse({{"notFor9111", 1}});
}

TEST_F(StandInCall, WritesFourBytesOfABooleanAndEightOfAU32) {
  open();
  ASSERT_EQ(start(0, 1024, 1000), 0);
  std::array<std::uint64_t, 2> results{~0ULL, ~0ULL};
  ASSERT_EQ(AI_AsyncCheck(0, reinterpret_cast<Boolean*>(results.data()), &results[1]), 0);
  std::array<std::uint64_t, 2> written{};
  std::memcpy(written.data(), results.data(), sizeof results);
  EXPECT_EQ(written[0], 0xFFFF'FFFF'0000'0000);
  EXPECT_EQ(written[1], 0U);
}

TEST_F(StandInCall, CanBeMadeToFailWithoutEffect) {
  open();
  ASSERT_EQ(DO_WritePort(0, 0, 1), 0);
  dask->failCall("DO_WritePort", -207, 1);
  EXPECT_EQ(DO_WritePort(0, 0, 2), -207);
  EXPECT_EQ(dask->outputs().digital, 1);
  EXPECT_EQ(DO_WritePort(0, 0, 2), 0);
  dask->failCall("DO_WritePort", -114);
  EXPECT_EQ(DO_WritePort(0, 0, 3), -114);
  EXPECT_EQ(DO_WritePort(0, 0, 3), -114);
  dask->failCall("DO_WritePort", 0);
  EXPECT_EQ(DO_WritePort(0, 0, 3), 0);
  EXPECT_EQ(dask->calls("DO_WritePort"), 6U);
}

TEST_F(StandInCall, DuringAnotherThreadsIsMisuse) {
  std::thread other;
  bool armed = false;
  const auto interrupt = [&](Nanos) {
    if (!std::exchange(armed, false)) return;
    other = std::thread([] { DO_WritePort(0, 0, 1); });
    while (dask->misuse().empty()) std::this_thread::yield();
  };
  open({.wait = interrupt});
  armed = true;
  reading(0, 1);
  other.join();
  expectMisuse({{"concurrentCalls", 1}});
}

}  // namespace
}  // namespace pci9111::standin
