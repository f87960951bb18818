#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>

#include "card/registers.h"

namespace pci9111::sim {

// The sample FIFO. When it is full, new words are dropped and old ones stay.
class Fifo {
 public:
  explicit Fifo(bool elastic) : capacity_(elastic ? kElasticWords : reg::fifo::kWords) {}

  [[nodiscard]] std::size_t size() const { return words_.size(); }
  [[nodiscard]] bool full() const { return jammed_ || size() >= capacity_; }
  [[nodiscard]] bool halfFull() const { return jammed_ || size() >= reg::fifo::kHalfWords; }
  [[nodiscard]] bool inReset() const { return inReset_; }

  void push(std::uint16_t word) {
    if (inReset_ || full()) return;
    words_.push_back(word);
    // The host cannot tell from the time that an elastic queue overflowed, so the flag must stay.
    if (size() == kElasticWords) jam();
  }

  // An empty FIFO repeats its last word.
  std::uint16_t pop() {
    if (words_.empty()) return last_;
    last_ = words_.front();
    words_.pop_front();
    return last_;
  }

  // Makes it full at its present depth, until it is reset.
  void jam() { jammed_ = true; }

  void holdInReset(bool hold) {
    inReset_ = hold;
    if (!hold) return;
    words_.clear();
    jammed_ = false;
  }

 private:
  static constexpr std::size_t kElasticWords = 6'000'000;

  std::size_t capacity_;
  std::deque<std::uint16_t> words_;
  std::uint16_t last_ = 0x5A5A;
  bool inReset_ = false;
  bool jammed_ = false;
};

}  // namespace pci9111::sim
