#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "acquisition/controller.h"
#include "platform/real_time.h"
#include "platform/time.h"

namespace pci9111 {

struct ThreadOptions {
  int realTimePriority = 0;  // 0 for ordinary scheduling; any other also keeps the PC awake
  bool lockMemory = false;
  std::size_t ringSamples = EventRing::kDefaultSamples;
};

// The one thread that touches a card. It opens it, runs commands in order, drains the FIFO between
// them, and closes it. Opening, each command and closing end in a CommandDone in the ring.
class CardThread {
 public:
  using Command = std::function<void(Controller&)>;
  static constexpr std::uint64_t kOpenId = 0;

  // `onReady` is the ring's. If opening fails, the thread ends.
  CardThread(CardOpener open, const CardOptions& card, const ThreadOptions& thread,
             std::function<void()> onReady);
  CardThread(const CardThread&) = delete;
  CardThread& operator=(const CardThread&) = delete;
  // Closes the card, dropping the commands that still wait.
  ~CardThread();

  EventRing& ring() { return ring_; }
  // These two are valid once opening is done.
  [[nodiscard]] const Capabilities& capabilities() const { return capabilities_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  // An urgent command that is next in line does not wait for a long one to end. It must leave the
  // run and EDO's mode alone.
  void post(std::uint64_t id, Command command, bool urgent = false);
  // An urgent command that goes ahead of all waiting ones, except those also posted this way.
  void postFirst(std::uint64_t id, Command command);
  // Replaces the holds of the options, unless the initial outputs have been written already.
  void amendHolds(const Holds& holds);
  // After the commands that wait: writes the safe outputs, ends the run and releases the card.
  void close(std::uint64_t id);
  // Writes the safe outputs ahead of the commands that wait. Blocks for 2 s at most.
  bool makeSafe();

 private:
  struct Job {
    std::uint64_t id;
    Command command;  // empty to close
    bool urgent;
    bool first = false;
  };

  void run(const CardOpener& open, const CardOptions& card, const ThreadOptions& thread);
  CardOptions amended(CardOptions options);
  // Returns the id of the job that closed the card, if one did.
  std::optional<std::uint64_t> serve(Controller& controller);
  void runUrgentJobs(Controller& controller);
  void tune(const ThreadOptions& options);
  void refuseWaitingJobs();
  void wakeLocked();

  EventRing ring_;
  Capabilities capabilities_;
  std::vector<std::string> warnings_;

  std::mutex mutex_;  // guards all members below, except the thread
  platform::PriorityInheritance inheritance_{mutex_};
  platform::Condition changed_;
  std::deque<Job> jobs_;
  std::optional<Holds> amendedHolds_;
  Timebase* timebase_ = nullptr;  // while the card is open
  bool safeWanted_ = false;
  std::optional<bool> safeResult_;
  bool quitting_ = false;
  bool closed_ = false;

  std::thread thread_;
};

}  // namespace pci9111
