#include "acquisition/event_ring.h"

#include <algorithm>
#include <utility>

namespace pci9111 {
namespace {

constexpr std::size_t kSamplesPerTake = 20'000;
constexpr std::size_t kEventsPerTake = 100;

}  // namespace

EventRing::EventRing(std::size_t samples, std::function<void()> onReady)
    : onReady_(std::move(onReady)), samples_(samples) {}

void EventRing::push(Event event) {
  std::unique_lock lock(mutex_);
  append({std::move(event)}, lock);
}

bool EventRing::tryPush(Event event) {
  std::unique_lock lock(mutex_);
  // Half the entries are kept for blocks, so that a chattering line cannot crowd samples out.
  if (entries_.size() >= kMaxEvents / 2) return false;
  append({std::move(event)}, lock);
  return true;
}

bool EventRing::tryPushBlock(BlockEvent header, std::span<const std::int16_t> codes) {
  std::unique_lock lock(mutex_);
  if (entries_.size() >= kMaxEvents || sampleCount_ + codes.size() > samples_.size()) return false;
  const std::size_t at = (oldestSample_ + sampleCount_) % samples_.size();
  const std::size_t beforeWrap = std::min(codes.size(), samples_.size() - at);
  std::ranges::copy(codes.first(beforeWrap), std::span(samples_).subspan(at).begin());
  std::ranges::copy(codes.subspan(beforeWrap), samples_.begin());
  sampleCount_ += codes.size();
  append({std::move(header), codes.size()}, lock);
  return true;
}

bool EventRing::isHalfEmpty() const {
  const std::lock_guard lock(mutex_);
  return entries_.size() <= kMaxEvents / 2 && sampleCount_ <= samples_.size() / 2;
}

std::vector<Event> EventRing::take() {
  std::vector<Event> events;
  std::size_t samples = 0;
  while (events.size() < kEventsPerTake && samples < kSamplesPerTake) {
    // Locked for one event at a time, since the card's thread must never wait long.
    const std::lock_guard lock(mutex_);
    if (entries_.empty()) {
      announced_ = !events.empty();
      break;
    }
    Entry& entry = entries_.front();
    if (auto* block = std::get_if<BlockEvent>(&entry.event)) {
      block->codes = takeSamples(entry.samples);
    }
    samples += entry.samples;
    events.push_back(std::move(entry.event));
    entries_.pop_front();
    if (std::holds_alternative<CommandDone>(events.back())) break;
  }
  return events;
}

void EventRing::append(Entry entry, std::unique_lock<std::mutex>& lock) {
  entries_.push_back(std::move(entry));
  const bool announce = !std::exchange(announced_, true);
  lock.unlock();
  if (announce && onReady_) onReady_();
}

std::vector<std::int16_t> EventRing::takeSamples(std::size_t count) {
  const std::span<const std::int16_t> all(samples_);
  const auto head = all.subspan(oldestSample_, std::min(count, all.size() - oldestSample_));
  const auto tail = all.first(count - head.size());
  std::vector<std::int16_t> codes(head.begin(), head.end());
  codes.insert(codes.end(), tail.begin(), tail.end());
  oldestSample_ = (oldestSample_ + count) % all.size();
  sampleCount_ -= count;
  return codes;
}

}  // namespace pci9111
