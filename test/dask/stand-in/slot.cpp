#include "dask/stand-in/slot.h"

#include <algorithm>
#include <array>

namespace pci9111::standin {
namespace {

constexpr std::array kEdoModeBits{reg::cntrl::kEdoInput, reg::cntrl::kEdoOutput,
                                  reg::cntrl::kEdoChannel};

void fitTestPlug(sim::Board& board) {
  board.analog().setSignal(0, {.kind = sim::Signal::Kind::kCounter});
  board.analog().setSignal(1, {.kind = sim::Signal::Kind::kAnalogOutput});
  board.wiring().loopback = true;
}

std::uint32_t readControl(sim::Board& board) {
  return board.read(Region::Bridge, reg::cntrl::kOffset, 2);
}

int edoModeOf(sim::Board& board) {
  if (!board.meter().extendedDriven) return 1;
  return (readControl(board) & reg::cntrl::kEdoShowsChannel) != 0 ? 3 : 2;
}

}  // namespace

Slot::Slot(const CardOptions& card, Clock clock, std::function<void(Nanos)> wait)
    : clock_(std::move(clock)),
      wait_(std::move(wait)),
      origin_(clock_()),
      simulator_(std::make_shared<sim::Simulator>(sim::Options{
          .bits = card.model == Model::HR ? 16 : 12,
          .clockErrorPpm = card.clockErrorPpm,
          .timing = sim::Timing::kManual,
          .origin = Instant{},
      })) {
  with(fitTestPlug);
}

std::uint16_t Slot::read(std::uint32_t offset) {
  return with([&](sim::Board& board) { return board.read(Region::Base, offset, 2); });
}

void Slot::write(std::uint32_t offset, std::uint32_t value) {
  with([&](sim::Board& board) { board.write(Region::Base, offset, 2, value); });
}

void Slot::writeBridge(std::uint32_t offset, std::uint32_t value) {
  with([&](sim::Board& board) { board.write(Region::Bridge, offset, 2, value); });
}

void Slot::setEdoMode(int mode) {
  const std::uint32_t others = with(readControl) & ~std::uint32_t{reg::cntrl::kEdoModeMask};
  writeBridge(reg::cntrl::kOffset, others | kEdoModeBits.at(mode - 1));
}

void Slot::programCounter(int counter, int mode, std::optional<int> count, bool bcd) {
  using namespace reg::timer;
  write(kControlOffset,
        counter << kSelectShift | kLowThenHigh | mode << kModeShift | (bcd ? kBcd : 0));
  if (count) loadCounter(counter, *count);
}

void Slot::loadCounter(int counter, int count) {
  const std::uint32_t offset = reg::timer::kCounter0Offset + counter * reg::timer::kCounterStride;
  write(offset, count & 0xFF);
  write(offset, count >> 8);
}

Pins Slot::pins() {
  return with([](sim::Board& board) {
    const sim::Meter meter = board.meter();
    return Pins{board.analog().outputCode(), meter.digital, meter.extended, edoModeOf(board)};
  });
}

void Slot::restore(const Pins& pins) {
  write(reg::analog_out::kOffset, pins.analogCode);
  write(reg::digital::kOffset, pins.digital);
  if (pins.edoMode == 2) write(reg::extended::kOffset, pins.edo);
  setEdoMode(pins.edoMode);
}

void Slot::reportMisuse(Tally& tally) {
  const sim::MisuseCounts counts = with([](sim::Board& board) { return board.misuse(); });
  for (std::size_t kind = 0; kind < counts.byKind.size(); ++kind) {
    const std::uint64_t fresh = counts.byKind[kind] - reported_.byKind[kind];
    if (fresh != 0) tally.note(std::string(sim::kMisuseNames[kind]), fresh);
  }
  reported_ = counts;
}

std::int64_t Slot::time() { return Nanos(simulator_->now().time_since_epoch()).count(); }

std::int64_t Slot::present() { return Nanos(clock_() - origin_).count(); }

void Slot::advanceTo(std::int64_t target) { simulator_->advance(Nanos{target - time()}); }

bool Slot::advanceToInterrupt(std::int64_t limit) {
  while (!with([](sim::Board& board) { return board.interrupting(); })) {
    if (time() >= limit) return false;
    const std::int64_t next = with([](sim::Board& board) { return board.earliestInterrupt(); });
    advanceTo(std::clamp(next, time() + 1, limit));
  }
  return true;
}

void Slot::spend(Nanos duration) {
  simulator_->advance(duration);
  rejoinClock();
}

void Slot::rejoinClock() {
  const auto lead = [this] { return Nanos{std::max<std::int64_t>(time() - present(), 0)}; };
  if (wait_) wait_(lead());
  // Where the clock has stood still, the card would otherwise stand still for as long afterwards.
  origin_ -= lead();
}

}  // namespace pci9111::standin
