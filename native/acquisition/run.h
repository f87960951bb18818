#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "acquisition/block_builder.h"
#include "acquisition/event_ring.h"
#include "card/card.h"

namespace pci9111 {

// One acquisition, from its start to its EndedEvent. It moves the card's words into the ring as
// blocks of codes. After a loss it restarts the card, since only that is sure to put an HR's scan
// back on its first input.
class Run {
 public:
  // Starts the card. The settings have been checked.
  Run(int id, Card& card, Model model, EventRing& ring, const RunSettings& settings);

  // Does what is due, and returns when to call again.
  Instant service();
  // Drains the FIFO first, and calls `meanwhile` every millisecond of that.
  void stop(const std::function<void()>& meanwhile);
  // Ends the run without touching the card.
  void abandon();
  void setDeliveryInterval(Nanos interval);

  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] Transfer transfer() const { return started_.transfer; }
  [[nodiscard]] const RunSettings& settings() const { return settings_; }

 private:
  BlockBuilder startCard();
  Collected collect(bool flush);
  void noteDrain(Instant at);
  void decodeWords();
  void sendBlock();
  void noteLoss(OverrunCause cause);
  void recover();
  void reportLoss(const BlockBuilder& segment, Instant resumedAt);
  void announceSegment(Observation start);
  void end(EndReason reason);
  [[nodiscard]] bool complete() const;
  [[nodiscard]] Instant now() const { return card_.timebase().now(); }

  int id_;
  Card& card_;
  Model model_;
  EventRing& ring_;
  RunSettings settings_;
  Started started_;
  BlockBuilder segment_;
  std::optional<std::uint64_t> conversionsWanted_;  // from this segment, in a finite run
  std::vector<std::uint16_t> words_;
  std::vector<std::int16_t> codes_;
  Instant flushAt_;
  Instant drainedAt_;
  Nanos longestDrainGap_{0};
  std::optional<OverrunCause> loss_;  // not reported yet, because its length is still unknown
  int earlyOrderFaults_ = 0;
  bool triggered_ = false;
  bool cardHasMore_ = false;
  bool cardFinished_ = false;
  bool ended_ = false;
};

}  // namespace pci9111
