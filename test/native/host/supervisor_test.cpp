// The decisions of the Windows service's host, with the requests that Wine cannot send.
#include "service/supervisor.h"

#include <gtest/gtest.h>

#include <vector>

namespace pci9111::service {
namespace {

using namespace std::chrono_literals;

// From Microsoft's pages on HandlerEx and WM_POWERBROADCAST.
struct Control {
  std::uint32_t code;
  std::uint32_t event = 0;
};
constexpr Control kStop{1};
constexpr Control kInterrogate{4};
constexpr Control kPreshutdown{15};
constexpr Control kSuspend{13, 4};
constexpr Control kResumeSuspend{13, 7};
constexpr Control kPowerStatusChange{13, 10};
constexpr Control kResumeAutomatic{13, 18};

class SupervisorTest : public testing::Test, public Actions {
 protected:
  void SetUp() override { advance(); }

  void send(Control control) {
    if (const auto request = requestFor(control.code, control.event)) supervisor_.request(*request);
    advance();
  }

  void endServer(std::uint32_t exitCode) {
    isRunning = false;
    supervisor_.serverEnded(exitCode, now_);
    advance();
  }

  void pass(Milliseconds span) {
    for (const Milliseconds end = now_ + span; now_ < end && !outcome;) {
      now_ += 250ms;
      advance();
    }
  }

  int starts = 0;
  int stopsAsked = 0;
  int progressReports = 0;
  bool isRunning = false;
  bool maySleep = false;
  bool canStart = true;
  std::vector<std::string> alerts;
  std::optional<Outcome> outcome;

 private:
  void advance() { outcome = supervisor_.advance(now_); }

  void startServer() override {
    EXPECT_FALSE(isRunning) << "two servers at once";
    if (!canStart) throw std::runtime_error("Cannot run node.exe.");
    isRunning = true;
    ++starts;
  }
  void askServerToStop() override { ++stopsAsked; }
  void reportStopping() override { ++progressReports; }
  void allowSleep() override { maySleep = true; }
  void note(const std::string&) override {}
  void alert(const std::string& text) override { alerts.push_back(text); }

  Supervisor supervisor_{*this};
  Milliseconds now_ = 5s;
};

TEST_F(SupervisorTest, RestartsAServerTwoSecondsAfterEachEndForEver) {
  for (int round = 1; round <= 1000; ++round) {
    endServer(round % 2 ? 0xC0000005 : 0);
    pass(1750ms);
    ASSERT_EQ(starts, round);
    pass(250ms);
    ASSERT_EQ(starts, round + 1);
  }
  EXPECT_FALSE(outcome);
}

TEST_F(SupervisorTest, PutsOnlyTheFirstOfARowOfFailuresInTheEventLog) {
  for (int round = 0; round < 100; ++round) {
    endServer(1);
    pass(5s);
  }
  EXPECT_EQ(alerts.size(), 1u);
  pass(60s);
  endServer(1);
  EXPECT_EQ(alerts.size(), 2u);
}

TEST_F(SupervisorTest, KeepsTryingWhileNodeCannotBeRun) {
  canStart = false;
  endServer(1);
  pass(1min);
  canStart = true;
  pass(2s);
  EXPECT_TRUE(isRunning);
}

TEST_F(SupervisorTest, StopsTheServiceAfterAMistakeInTheSettings) {
  endServer(2);
  EXPECT_EQ(outcome, Outcome::BadSettings);
  EXPECT_EQ(starts, 1);
  EXPECT_EQ(alerts.size(), 1u);
}

TEST_F(SupervisorTest, WaitsForTheServerAtAShutdownAndReportsProgress) {
  send(kPreshutdown);
  EXPECT_EQ(stopsAsked, 1);
  for (int second = 0; second < 59; ++second) {
    const int before = progressReports;
    pass(1s);
    ASSERT_GT(progressReports, before);
  }
  EXPECT_FALSE(outcome);
  endServer(0);
  EXPECT_EQ(outcome, Outcome::Stopped);
  EXPECT_TRUE(alerts.empty());
}

TEST_F(SupervisorTest, SaysSoIfTheServerDoesNotStopInAMinute) {
  send(kStop);
  pass(60s);
  EXPECT_EQ(outcome, Outcome::ServerStillRuns);
  EXPECT_EQ(alerts.size(), 1u);
}

TEST_F(SupervisorTest, SaysSoIfTheServerFailsAsItStops) {
  send(kStop);
  endServer(1);
  EXPECT_EQ(outcome, Outcome::Failed);
  EXPECT_EQ(alerts.size(), 1u);
}

TEST_F(SupervisorTest, StopsAtOnceBetweenTwoStarts) {
  endServer(1);
  send(kStop);
  EXPECT_EQ(outcome, Outcome::Stopped);
  EXPECT_EQ(starts, 1);
}

TEST_F(SupervisorTest, LetsWindowsSleepOnlyWhenTheServerHasStopped) {
  send(kSuspend);
  pass(5s);
  EXPECT_EQ(stopsAsked, 1);
  EXPECT_FALSE(maySleep);
  endServer(0);
  EXPECT_TRUE(maySleep);
  pass(1h);
  EXPECT_FALSE(isRunning);
  EXPECT_FALSE(outcome);
  EXPECT_EQ(progressReports, 0) << "the service itself goes on";
}

TEST_F(SupervisorTest, StartsOneServerForBothEventsOfAResume) {
  send(kSuspend);
  endServer(0);
  send(kResumeAutomatic);
  EXPECT_TRUE(isRunning);
  send(kResumeSuspend);
  pass(1min);
  EXPECT_EQ(starts, 2);
  EXPECT_EQ(stopsAsked, 1);
  EXPECT_TRUE(alerts.empty());
}

TEST_F(SupervisorTest, LetsAStopThatSleepCutShortEndBeforeItStartsAnotherServer) {
  send(kSuspend);
  send(kResumeAutomatic);
  pass(5min);
  EXPECT_EQ(starts, 1);
  EXPECT_EQ(alerts.size(), 1u);
  endServer(0);
  EXPECT_EQ(starts, 2);
}

TEST_F(SupervisorTest, StartsNoFailedServerWhileWindowsGoesToSleep) {
  endServer(1);
  send(kSuspend);
  EXPECT_TRUE(maySleep);
  pass(1min);
  EXPECT_FALSE(isRunning);
}

TEST_F(SupervisorTest, TakesNoStopBackAtAResume) {
  send(kStop);
  send(kSuspend);
  send(kResumeAutomatic);
  endServer(0);
  EXPECT_EQ(outcome, Outcome::Stopped);
  EXPECT_EQ(starts, 1);
}

TEST_F(SupervisorTest, LeavesTheServerAloneAtOtherEvents) {
  for (const Control control : {kInterrogate, kPowerStatusChange, kResumeAutomatic}) send(control);
  pass(1min);
  EXPECT_EQ(stopsAsked, 0);
  EXPECT_EQ(starts, 1);
}

}  // namespace
}  // namespace pci9111::service
