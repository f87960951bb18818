#pragma once

#include <memory>
#include <mutex>

#include "card/register_bus.h"
#include "platform/real_time.h"
#include "platform/time.h"
#include "simulator/board.h"

namespace pci9111::sim {

// A Board with a clock and a lock. It has no thread: the board catches up whenever it is touched.
// Make it with std::make_shared. Every method may be called from any thread.
//
//   auto simulator = std::make_shared<Simulator>(Options{.timing = Timing::kManual});
//   simulator->with([](Board& board) { board.analog().hold(0, 2.5); });
//   std::unique_ptr<RegisterBus> bus = simulator->openBus();
class Simulator : public std::enable_shared_from_this<Simulator> {
 public:
  explicit Simulator(const Options& options);

  // Runs an action on the board's pins, faults or registers at the current time.
  template <typename Action>
  auto with(Action&& action) {
    const std::lock_guard lock(mutex_);
    changed_.notifyAll();
    idle_ = false;
    catchUp();
    return action(board_);
  }

  // Throws CardError while the card is unplugged or another bus is open. A bus that was open when
  // the card was unplugged stays dead. Without `interrupts` it acts as a bus that has to poll.
  std::unique_ptr<RegisterBus> openBus(bool interrupts = true);

  Instant now();

  // The rest is for manual timing, and throws std::logic_error under any other.

  // Jumps ahead at once, as if the host had stalled for that long.
  void advance(Nanos duration);
  // Lets that much time pass through the bus's waits, as for a host that is never late.
  void allow(Nanos duration);
  // Whether the time allowed has passed, and the bus's owner has done all it can and is waiting.
  bool idle();
  // Blocks until `idle`, for at most that much real time.
  bool waitUntilIdle(Nanos patience);
  // The open bus goes dead, and the board keeps its state, as when the bus's process is killed.
  void severBus();

 private:
  class Bus;

  [[nodiscard]] bool manual() const { return options_.timing == Timing::kManual; }
  void requireManual() const;
  bool isIdleLocked();
  [[nodiscard]] std::int64_t elapsed() const;
  void catchUp() { board_.advanceTo(elapsed()); }
  // Waits for that time at the longest. May return sooner.
  void pause(std::unique_lock<std::mutex>& lock, std::int64_t until);

  const Options options_;
  const Instant origin_;
  std::mutex mutex_;
  platform::PriorityInheritance inheritance_{mutex_};
  platform::Condition changed_;
  platform::Condition becameIdle_;
  Board board_;
  bool busOpen_ = false;
  bool busSevered_ = false;
  std::int64_t manualTime_ = 0;
  std::int64_t allowedUntil_ = 0;
  bool idle_ = false;
};

}  // namespace pci9111::sim
