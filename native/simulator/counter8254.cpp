#include "simulator/counter8254.h"

#include <algorithm>
#include <utility>

namespace pci9111::sim {
namespace {

std::uint16_t toBcd(std::int32_t value) {
  return static_cast<std::uint16_t>((value / 1000 << 12) | (value / 100 % 10 << 8) |
                                    (value / 10 % 10 << 4) | (value % 10));
}

std::int32_t fromBcd(std::uint16_t bcd) {
  return ((bcd >> 12) * 1000 + (bcd >> 8 & 15) * 100 + (bcd >> 4 & 15) * 10 + (bcd & 15)) % 10'000;
}

}  // namespace

void Counter8254::program(std::uint8_t control) {
  Counter8254 fresh;
  fresh.gate_ = gate_;
  fresh.control_ = control & 0x3F;
  const int mode = control >> 1 & 7;
  fresh.mode_ = mode >= 6 ? mode - 4 : mode;
  fresh.out_ = fresh.mode_ != 0;
  fresh.value_ = value_ % fresh.modulus();
  *this = fresh;
}

bool Counter8254::write(std::uint8_t byte) {
  if (!programmed()) return false;
  if (mode_ == 0) loaded_ = loadDue_ = out_ = false;
  if (access() == Access::kLow) return acceptCount(byte);
  if (access() == Access::kLowThenHigh && !lowByte_) {
    lowByte_ = byte;
    return true;
  }
  const std::uint8_t low = std::exchange(lowByte_, std::nullopt).value_or(0);
  return acceptCount(static_cast<std::uint16_t>(byte << 8 | low));
}

bool Counter8254::acceptCount(std::uint16_t written) {
  const std::int32_t count = bcd() ? fromBcd(written) : written;
  initial_ = count == 0 ? modulus() : count;
  nullCount_ = true;
  if (periodic() ? !loaded_ : !startsOnGate()) loadDue_ = true;
  const bool badDigit = bcd() && toBcd(count) != written;
  return !badDigit && !(periodic() && count == 1);
}

std::uint8_t Counter8254::read() {
  if (const auto status = std::exchange(latchedStatus_, std::nullopt)) return *status;
  const std::uint16_t count = latchedCount_.value_or(visibleCount());
  const bool high = access() == Access::kHigh || readHighNext_;
  readHighNext_ = access() == Access::kLowThenHigh && !readHighNext_;
  if (!readHighNext_) latchedCount_.reset();
  return static_cast<std::uint8_t>(high ? count >> 8 : count);
}

std::uint16_t Counter8254::visibleCount() const {
  const std::int32_t count = value_ % modulus();
  return bcd() ? toBcd(count) : static_cast<std::uint16_t>(count);
}

void Counter8254::latchCount() {
  if (!latchedCount_) latchedCount_ = visibleCount();
}

void Counter8254::latchStatus() {
  if (latchedStatus_) return;
  latchedStatus_ =
      static_cast<std::uint8_t>((out_ ? 0x80 : 0) | (nullCount_ ? 0x40 : 0) | control_);
}

void Counter8254::setGate(bool high) {
  if (high && !gate_) gateRose_ = true;
  if (!high && periodic()) out_ = true;
  gate_ = high;
}

bool Counter8254::clock() {
  const bool wasHigh = out_;
  const bool triggered = std::exchange(gateRose_, false) && (periodic() || startsOnGate());
  if (strobing()) out_ = true;
  if (loadDue_ || (triggered && initial_ != 0)) {
    load();
    out_ = mode_ >= 2;
  } else if (counting()) {
    countDown();
  }
  return wasHigh && !out_;
}

void Counter8254::load() {
  oddHalf_ = mode_ == 3 && initial_ % 2 == 1;
  value_ = oddHalf_ ? initial_ - 1 : initial_;
  loadDue_ = nullCount_ = expired_ = false;
  // The data sheet does not say what the forbidden count does. Here it halts the counter.
  loaded_ = !(periodic() && initial_ == 1);
}

void Counter8254::countDown() {
  if (mode_ == 2) {
    if (value_ == 1) {
      load();
      out_ = true;
    } else {
      out_ = --value_ != 1;
    }
  } else if (mode_ == 3) {
    value_ -= 2;
    if (value_ < (oddHalf_ && out_ ? 0 : 2)) {
      load();
      out_ = !out_;
    }
  } else {
    skip(1);
    if (value_ == 0 && !std::exchange(expired_, true)) out_ = mode_ < 4;
  }
}

// How many of the next pulses change nothing but the count.
std::int64_t Counter8254::uneventfulClocks() const {
  if (loadDue_ || gateRose_ || strobing()) return 0;
  if (!counting()) return kNever;
  if (mode_ == 2) return std::max(value_ - 2, 0);
  if (mode_ == 3) return std::max(value_ / 2 - 1, 0);
  return expired_ ? kNever : value_ - 1;
}

void Counter8254::skip(std::int64_t clocks) {
  if (clocks == 0 || !counting()) return;
  const auto steps = static_cast<std::int32_t>(clocks % modulus()) * (mode_ == 3 ? 2 : 1);
  value_ = (value_ - steps + modulus()) % modulus();
}

std::int64_t Counter8254::period() const {
  return periodic() && counting() && !nullCount_ && !gateRose_ ? initial_ : 0;
}

Counter8254::Progress Counter8254::run(std::int64_t clocks, std::int64_t maxFalls) {
  Progress done;
  while (done.clocks < clocks && done.falls < maxFalls) {
    if (const std::int64_t length = period(); length != 0) {
      const auto periods = std::min((clocks - done.clocks) / length, maxFalls - done.falls - 1);
      done.clocks += periods * length;
      done.falls += periods;
    }
    const std::int64_t uneventful = std::min(uneventfulClocks(), clocks - done.clocks);
    skip(uneventful);
    done.clocks += uneventful;
    if (done.clocks == clocks) break;
    ++done.clocks;
    if (clock()) ++done.falls;
  }
  return done;
}

std::int64_t Counter8254::clocksUntilFall(std::int64_t falls) const {
  if (falls == kNever) return kNever;
  return Counter8254(*this).run(kNever, falls).clocks;
}

}  // namespace pci9111::sim
