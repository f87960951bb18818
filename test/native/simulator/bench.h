#pragma once

#include <cstdint>
#include <vector>

#include "simulator/board.h"

namespace pci9111::sim {

// A board worked by hand. Offsets and bits are written as numbers, straight from the manual, so
// that these tests check registers.h as well.
struct Bench {
  explicit Bench(Options options = {.timing = Timing::kManual}) : board(options) {}

  int in8(std::uint32_t offset) { return static_cast<int>(board.read(Region::Base, offset, 1)); }
  int in16(std::uint32_t offset) { return static_cast<int>(board.read(Region::Base, offset, 2)); }
  void out8(std::uint32_t offset, int value) { board.write(Region::Base, offset, 1, value); }
  void out16(std::uint32_t offset, int value) { board.write(Region::Base, offset, 2, value); }
  void waitUs(std::int64_t microseconds) { board.advanceTo(now += microseconds * 1000); }

  int flags() { return in8(0x08) >> 4; }
  std::uint32_t activeInterrupts() { return board.read(Region::Bridge, 0x4C, 1) & 0x24; }
  void setIntcsr(int value) { board.write(Region::Bridge, 0x4C, 1, value); }
  void setEdoMode(std::uint32_t bits) {
    const std::uint32_t others = board.read(Region::Bridge, 0x50, 2) & ~0x0FC0U;
    board.write(Region::Bridge, 0x50, 2, others | bits);
  }

  void load(int counter, int mode, int count) {
    out8(0x46, counter << 6 | 0x30 | mode << 1);
    out8(0x40 + 2 * counter, count & 0xFF);
    out8(0x40 + 2 * counter, count >> 8);
  }

  // 100 kHz: the n-th conversion starts n * 10 µs from now, and ends 8 µs later.
  void startPacer() {
    load(2, 2, 10);
    load(1, 2, 2);
  }

  int convert(int channel, int gainCode = 0) {
    out8(0x06, channel);
    out8(0x08, gainCode);
    waitUs(100);
    out8(0x0E, 0);
    waitUs(8);
    return in16(0x00);
  }

  std::vector<int> drain() {
    std::vector<int> words;
    while ((in8(0x08) & 0x10) != 0) words.push_back(in16(0x00));
    return words;
  }

  void countOn(int input) {
    Signal counter;
    counter.kind = Signal::Kind::kCounter;
    board.analog().setSignal(input, counter);
  }

  Board board;
  std::int64_t now = 0;
};

}  // namespace pci9111::sim
