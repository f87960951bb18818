#include <algorithm>
#include <cmath>
#include <utility>

#include "dask/stand-in/driver.h"

namespace pci9111::standin {
namespace {

std::uint16_t popFifo(sim::Board& board) { return board.read(Region::Base, reg::fifo::kOffset, 2); }

bool fifoHasWords(sim::Board& board) {
  return (board.read(Region::Base, reg::status::kOffset, 2) & reg::status::kNotEmpty) != 0;
}

bool preTriggerHasRunOut(sim::Board& board) {
  using namespace reg::intcsr;
  const std::uint32_t bits = kInt2Enable | kInt2Active;
  return !board.unplugged() && (board.read(Region::Bridge, kOffset, 2) & bits) == bits;
}

}  // namespace

void Driver::setExternalClock(double hertz) {
  externalPeriod_ = Nanos{hertz > 0 ? std::llround(1e9 / hertz) : 0};
  slot_.with([&](sim::Board& board) { board.setExternalClock(hertz); });
}

void Driver::serveUntil(std::int64_t limit) {
  while (running_) {
    if (!handlerDueAt_) {
      if (!slot_.advanceToInterrupt(limit)) break;
      handlerDueAt_ = slot_.time() + takeLateness().count();
    }
    if (*handlerDueAt_ > limit) break;
    slot_.advanceTo(*handlerDueAt_);
    handlerDueAt_.reset();
    handleInterrupt();
  }
  slot_.advanceTo(limit);
}

Nanos Driver::takeLateness() {
  const Nanos asked = std::exchange(lateness_, Nanos{0});
  const int lost = std::exchange(conversionsToLose_, 0);
  if (lost == 0) return asked;
  const auto room = static_cast<std::int64_t>(
      reg::fifo::kWords - (interruptsForEachWord() ? 1 : reg::fifo::kHalfWords));
  return asked + conversionPeriod() * (room + lost) + conversionPeriod() / 2;
}

Nanos Driver::conversionPeriod() const {
  return config_.clock == kClockPacer ? run_->divisors.period() : externalPeriod_;
}

// It never looks at the FIFO's full flag.
void Driver::handleInterrupt() {
  const bool isLast = slot_.with(preTriggerHasRunOut);
  // That interrupt comes as the last conversion starts.
  if (isLast) slot_.advanceTo(slot_.time() + reg::converter::kConversionNs);
  slot_.write(reg::interrupt_clear::kOffset, 0);
  if (isLast || interruptsForEachWord()) {
    drainFifo();
  } else {
    moveHalfFifo();
    // A FIFO that was full still holds 512 words. A real one interrupts again at its next word.
    if (!statusHas(reg::status::kNotHalfFull)) moveHalfFifo();
  }
  if (isLast || (!goesRound() && ring_.total() == run_->count)) stop();
}

// Reads 512 words, whether or not they are there. An empty FIFO repeats its last word.
void Driver::moveHalfFifo() {
  std::array<std::uint16_t, reg::fifo::kHalfWords> words{};
  const bool allThere = !statusHas(reg::status::kNotHalfFull);
  slot_.with([&](sim::Board& board) {
    auto word = words.begin();
    while (word != words.end() && (allThere || fifoHasWords(board))) *word++ = popFifo(board);
    if (word != words.end()) std::fill(word, words.end(), popFifo(board));
  });
  store(words);
}

void Driver::drainFifo() {
  for (std::size_t count = 0; count < reg::fifo::kWords && slot_.with(fifoHasWords); ++count) {
    store(std::array{slot_.with(popFifo)});
  }
}

void Driver::store(std::span<const std::uint16_t> words) {
  const std::size_t room = goesRound() ? words.size() : run_->count - ring_.total();
  ring_.put(words.first(std::min(room, words.size())));
}

}  // namespace pci9111::standin
