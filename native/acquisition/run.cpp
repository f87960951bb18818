#include "acquisition/run.h"

#include <algorithm>
#include <utility>

#include "acquisition/words.h"

namespace pci9111 {
namespace {

constexpr Nanos kRoomPoll = std::chrono::milliseconds{10};
// Bounds the last drain, in case the card fills the FIFO as fast as the host empties it.
constexpr int kCollectionsAtStop = 256;
// If this many restarts in a row soon give a wrong channel again, the model is set wrongly.
constexpr int kMostEarlyOrderFaults = 5;
constexpr std::uint64_t kEarlyConversions = 64;

}  // namespace

Run::Run(int id, Card& card, Model model, EventRing& ring, const RunSettings& settings)
    : id_(id),
      card_(card),
      model_(model),
      ring_(ring),
      settings_(settings),
      segment_(startCard()),
      flushAt_(now() + settings.deliveryInterval),
      drainedAt_(now()) {
  if (settings.scans > 0) conversionsWanted_ = settings.scans * settings.inputsPerScan();
  if (settings.trigger != Trigger::Post) announceSegment(started_.firstConversion);
}

Instant Run::service() {
  if (loss_) {
    recover();
    return now() + (loss_ ? kRoomPoll : Nanos{0});
  }
  const bool flush = now() >= flushAt_;
  const Collected collected = collect(flush);
  // On a slow bus a flush takes several calls. The block waits for them, up to one more interval.
  const bool flushed =
      flush && (!collected.hasMore || now() >= flushAt_ + settings_.deliveryInterval);
  if (flushed || loss_ || complete()) {
    sendBlock();
    flushAt_ = now() + settings_.deliveryInterval;
  }
  if (complete()) {
    card_.stop();
    end(EndReason::Finished);
  } else if (loss_) {
    card_.stop();
    return now();
  }
  return std::min(collected.nextDue, flushAt_);
}

void Run::stop(const std::function<void()>& meanwhile) {
  // A flush that is under way covers only the words that were there when it began.
  int flushes = cardHasMore_ ? 2 : 1;
  for (int i = 0; i < kCollectionsAtStop && !loss_ && !complete(); ++i) {
    if (!collect(true).hasMore && --flushes == 0) break;
    meanwhile();
  }
  sendBlock();
  card_.stop();
  end(complete() ? EndReason::Finished : EndReason::Stopped);
}

void Run::abandon() {
  sendBlock();
  end(EndReason::Failed);
}

void Run::setDeliveryInterval(Nanos interval) {
  flushAt_ += interval - std::exchange(settings_.deliveryInterval, interval);
}

BlockBuilder Run::startCard() {
  const Instant before = now();
  started_ = card_.start(settings_);
  return {settings_, started_, before};
}

Collected Run::collect(bool flush) {
  words_.clear();
  const Collected collected = card_.collect(words_, flush);
  const Instant collectedAt = now();
  cardHasMore_ = collected.hasMore;
  if (!words_.empty() || collected.emptyAt || collected.overrun) noteDrain(collectedAt);
  if (collected.triggered && !triggered_) {
    triggered_ = true;
    ring_.push(TriggeredEvent{id_, collectedAt});
  }
  if (!words_.empty() && segment_.breaksRhythm(collected)) sendBlock();
  if (loss_) return collected;
  decodeWords();
  segment_.add(codes_, words_.size() - codes_.size(), collected, collectedAt);
  // An overrun after a finite run has all its scans loses nothing.
  if (collected.overrun && !complete()) noteLoss(OverrunCause::Fifo);
  cardFinished_ = collected.finished;
  return collected;
}

void Run::noteDrain(Instant at) {
  longestDrainGap_ = std::max<Nanos>(longestDrainGap_, at - std::exchange(drainedAt_, at));
}

// Fills codes_, up to the end of a finite run or the first word from the wrong input.
void Run::decodeWords() {
  codes_.clear();
  std::uint64_t index = segment_.collected();
  for (const std::uint16_t word : words_) {
    if (index == conversionsWanted_) return;
    if (model_ == Model::DG && !mayBeFrom(model_, word, settings_.inputAt(index))) {
      earlyOrderFaults_ = index < kEarlyConversions ? earlyOrderFaults_ + 1 : 0;
      if (earlyOrderFaults_ >= kMostEarlyOrderFaults) throw wrongModelError();
      return noteLoss(OverrunCause::Order);
    }
    codes_.push_back(codeOf(model_, word));
    ++index;
  }
}

void Run::sendBlock() {
  if (segment_.codes().empty() || loss_ == OverrunCause::Ring) return;
  BlockEvent header = segment_.header(id_);
  header.longestDrainGap = longestDrainGap_;
  // Only the first words of a post-trigger run tell when it began.
  if (settings_.trigger == Trigger::Post && header.firstIndex == 0) announceSegment(header.first);
  if (ring_.tryPushBlock(header, segment_.codes())) {
    segment_.markSent();
  } else {
    loss_ = OverrunCause::Ring;
  }
}

void Run::noteLoss(OverrunCause cause) {
  if (!loss_) loss_ = cause;
}

void Run::recover() {
  // A triggered run cannot restart, because its trigger will not come again.
  if (triggered_) return end(EndReason::Overrun);
  if (!ring_.isHalfEmpty()) return;
  const BlockBuilder broken = std::exchange(segment_, startCard());
  drainedAt_ = now();
  reportLoss(broken, started_.firstConversion.at);
  if (conversionsWanted_) {
    *conversionsWanted_ -= broken.sent() - broken.sent() % settings_.inputsPerScan();
  }
  if (settings_.trigger != Trigger::Post) announceSegment(started_.firstConversion);
}

void Run::reportLoss(const BlockBuilder& segment, Instant resumedAt) {
  if (!loss_) return;
  const Instant from = segment.nextUnsentAt();
  const Nanos spacing = segment.spacing();
  const std::int64_t lost = spacing > Nanos{0} ? (resumedAt - from + spacing / 2) / spacing
                                               : static_cast<std::int64_t>(reg::fifo::kWords);
  ring_.push(
      OverrunEvent{id_, *loss_, from, static_cast<std::uint64_t>(std::max<std::int64_t>(lost, 1))});
  loss_.reset();
}

void Run::announceSegment(Observation start) {
  ring_.push(SegmentEvent{id_, start, started_.period});
}

void Run::end(EndReason reason) {
  reportLoss(segment_, now());
  EndedEvent event{id_, reason, now(), segment_.sent(), std::nullopt};
  if (reason == EndReason::Finished && settings_.trigger != Trigger::None) {
    const auto after = static_cast<std::uint64_t>(settings_.conversionsAfterTrigger);
    event.triggerIndex =
        settings_.trigger == Trigger::Post ? 0 : segment_.sent() - std::min(after, segment_.sent());
  }
  ring_.push(event);
  ended_ = true;
}

bool Run::complete() const {
  return !loss_ && (cardFinished_ || segment_.collected() == conversionsWanted_);
}

}  // namespace pci9111
