// Decides when the server runs. It calls nothing of Windows, so it is tested on any system.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

#include "service/requests.h"

namespace pci9111::service {

using Milliseconds = std::chrono::milliseconds;

inline constexpr std::chrono::seconds kRestartDelay{2};
inline constexpr std::chrono::seconds kStopTimeout{60};
// A repeated failure goes to the event log only after a run this long, or it would flood the log.
inline constexpr std::chrono::seconds kSoundRun{60};

// The service's own exit code, as `sc query` shows it. The first three are the server's too.
enum class Outcome : std::uint32_t { Stopped, Failed, BadSettings, ServerStillRuns };

// Nothing here kills the server: only a running server can set the safe outputs.
class Actions {
 public:
  virtual ~Actions() = default;
  // Throws a runtime_error that says why it could not.
  virtual void startServer() = 0;
  virtual void askServerToStop() = 0;
  virtual void reportStopping() = 0;
  virtual void allowSleep() = 0;
  virtual void note(const std::string& text) = 0;
  // As `note`, and to the event log too, with what the server last printed.
  virtual void alert(const std::string& text) = 0;
};

// Call `advance` after every event, and a few times a second, until it gives an outcome.
class Supervisor {
 public:
  explicit Supervisor(Actions& actions) : actions_(actions) {}

  void request(Request request) {
    if (goal_ == Goal::Stop) return;
    switch (request) {
      case Request::Stop:
        return aimFor(Goal::Stop, "Stopping the service.");
      case Request::Shutdown:
        return aimFor(Goal::Stop, "Stopping, because Windows is shutting down.");
      case Request::Suspend:
        return aimFor(Goal::Sleep, "Stopping the server, because Windows is going to sleep.");
      case Request::Resume:
        return aimFor(Goal::Run, "Windows has resumed.");
    }
  }

  void serverEnded(std::uint32_t exitCode, Milliseconds now) {
    const Server ended = server_.value();
    server_.reset();
    if (now - ended.startedAt >= kSoundRun) isFailing_ = false;
    const std::string text = "The server ended with exit code " + std::to_string(exitCode) + ".";
    if (exitCode == static_cast<std::uint32_t>(Outcome::BadSettings)) {
      actions_.alert(text + " Correct the settings, and start the service again.");
      outcome_ = Outcome::BadSettings;
    } else if (!ended.askedAt && goal_ == Goal::Run) {
      retryLater(text, now);
    } else if (exitCode == 0) {
      actions_.note("The server has stopped.");
    } else {
      actions_.alert(text + " It did not stop cleanly, so check the outputs.");
      if (goal_ == Goal::Stop) outcome_ = Outcome::Failed;
    }
  }

  std::optional<Outcome> advance(Milliseconds now) {
    if (outcome_) return outcome_;
    if (server_) {
      // A stop cannot be cancelled, so it is completed even if Windows has resumed.
      if (goal_ != Goal::Run || server_->askedAt) awaitStop(*server_, now);
    } else if (goal_ == Goal::Stop) {
      outcome_ = Outcome::Stopped;
    } else if (goal_ == Goal::Sleep) {
      actions_.allowSleep();
    } else if (now >= nextStart_) {
      start(now);
    }
    return outcome_;
  }

 private:
  enum class Goal { Run, Sleep, Stop };
  struct Server {
    Milliseconds startedAt;
    std::optional<Milliseconds> askedAt;
    bool isOverdue = false;
  };

  void aimFor(Goal goal, const std::string& why) {
    if (goal != goal_) actions_.note(why);
    goal_ = goal;
  }

  void start(Milliseconds now) {
    try {
      actions_.startServer();
      server_ = Server{now, std::nullopt};
    } catch (const std::runtime_error& error) {
      retryLater(error.what(), now);
    }
  }

  void retryLater(const std::string& failure, Milliseconds now) {
    const std::string text =
        failure + " It is started again in " + std::to_string(kRestartDelay.count()) + " s.";
    if (isFailing_) {
      actions_.note(text);
    } else {
      actions_.alert(text);
    }
    isFailing_ = true;
    nextStart_ = now + kRestartDelay;
  }

  void awaitStop(Server& server, Milliseconds now) {
    if (!server.askedAt) {
      actions_.askServerToStop();
      server.askedAt = now;
    }
    if (goal_ == Goal::Stop) actions_.reportStopping();
    if (now - *server.askedAt < kStopTimeout) return;
    if (!server.isOverdue) {
      actions_.alert("The server has not stopped within " + std::to_string(kStopTimeout.count()) +
                     " s, and is left running. Check the outputs before you end its node.exe.");
    }
    server.isOverdue = true;
    if (goal_ == Goal::Stop) outcome_ = Outcome::ServerStillRuns;
  }

  Actions& actions_;
  Goal goal_ = Goal::Run;
  std::optional<Server> server_;
  std::optional<Outcome> outcome_;
  Milliseconds nextStart_{0};
  bool isFailing_ = false;
};

}  // namespace pci9111::service
