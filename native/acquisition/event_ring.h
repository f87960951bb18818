#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "acquisition/events.h"
#include "platform/real_time.h"

namespace pci9111 {

// Carries events, in order, from a card's thread to the server, which may be busy for a long time.
// Samples wait in a ring that is allocated once. Any thread may call anything.
class EventRing {
 public:
  static constexpr std::size_t kDefaultSamples = 3'000'000;  // 30 s at full rate
  static constexpr std::size_t kMaxEvents = 200'000;

  // `onReady` runs on the pushing thread when there is something to take, and not again until
  // take() has come back empty.
  explicit EventRing(std::size_t samples = kDefaultSamples, std::function<void()> onReady = {});

  // Always succeeds. Use it for events whose number is limited by the server's own commands.
  void push(Event event);
  // These return false, and keep nothing, if there is no room.
  bool tryPush(Event event);
  bool tryPushBlock(BlockEvent header, std::span<const std::int16_t> codes);

  [[nodiscard]] bool isHalfEmpty() const;

  // The oldest events: a few milliseconds of the server's work, and none past a CommandDone.
  std::vector<Event> take();

  [[nodiscard]] std::span<const std::byte> memory() const {
    return std::as_bytes(std::span(samples_));
  }

 private:
  struct Entry {
    Event event;
    std::size_t samples = 0;
  };

  void append(Entry entry, std::unique_lock<std::mutex>& lock);
  std::vector<std::int16_t> takeSamples(std::size_t count);

  std::function<void()> onReady_;
  mutable std::mutex mutex_;
  platform::PriorityInheritance inheritance_{mutex_};
  std::deque<Entry> entries_;
  std::vector<std::int16_t> samples_;
  std::size_t oldestSample_ = 0;
  std::size_t sampleCount_ = 0;
  bool announced_ = false;
};

}  // namespace pci9111
