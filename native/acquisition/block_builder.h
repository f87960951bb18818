#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "acquisition/events.h"

namespace pci9111 {

// Gathers the codes of one segment into blocks, and works out when they were converted. The card
// has no timestamps, so all that is known is when the FIFO was empty, and when it was not.
class BlockBuilder {
 public:
  BlockBuilder(const RunSettings& settings, const Started& started, Instant startedAt);

  // Whether the block so far must be sent before these words are added. Without the pacer, the
  // conversions in one block must be evenly spaced.
  [[nodiscard]] bool breaksRhythm(const Collected& collected) const;

  // `unused` counts the words that came after these codes in the same collection.
  void add(std::span<const std::int16_t> codes, std::size_t unused, const Collected& collected,
           Instant now);

  [[nodiscard]] std::span<const std::int16_t> codes() const { return codes_; }
  // The block so far, without its codes.
  [[nodiscard]] BlockEvent header(int run) const;
  void markSent();

  [[nodiscard]] std::uint64_t sent() const { return sent_; }
  [[nodiscard]] std::uint64_t collected() const { return sent_ + codes_.size(); }
  // When the conversion after the last one sent was due.
  [[nodiscard]] Instant nextUnsentAt() const { return nextUnsentAt_; }
  // The time between conversions. With the external clock it is measured, and zero until then.
  [[nodiscard]] Nanos spacing() const;

 private:
  void timeByPacer(std::size_t count, std::size_t unused, const Collected& found, Instant now);
  void timeByArrival(std::size_t count, std::size_t unused, const Collected& collected,
                     Instant now);

  Nanos period_;
  Nanos softwarePeriod_;
  bool pacerStopsAfterTrigger_;
  std::vector<std::int16_t> codes_;
  std::uint64_t sent_ = 0;
  Instant emptyAt_;
  Instant firstSentAt_;
  Instant lastSentAt_;
  Instant nextUnsentAt_;
  Observation first_;
  Observation last_;
};

}  // namespace pci9111
