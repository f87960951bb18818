#include "card/counters.h"

namespace pci9111 {
namespace {

namespace timer = reg::timer;

constexpr int kRateGenerator = 2;

std::uint32_t offsetOf(int counter) {
  return timer::kCounter0Offset + timer::kCounterStride * static_cast<std::uint32_t>(counter);
}

// Keeps the four lowest digits of a number, and reads them in another base.
int rebase(int value, int from, int to) {
  int result = 0;
  for (int digit = 0, weight = 1; digit < 4; ++digit, weight *= to, value /= from) {
    result += value % from * weight;
  }
  return result;
}

}  // namespace

Counters::Counters(BaseRegisters& registers) : registers_(registers) {
  halt(timer::kPreTriggerCounter, 0, false);
  haltPacer();
}

void Counters::program(int counter, const CounterProgram& program) {
  halt(counter, program.mode, program.bcd);
  load(counter, program.count, program.bcd);
  registers_.confirmPresent();
}

CounterState Counters::read(int counter) {
  registers_.write(timer::kControlOffset, timer::kReadBack | (timer::kReadBackCounter0 << counter));
  const std::uint8_t status = registers_.read(offsetOf(counter));
  const int mode = (status & timer::kModeMask) >> timer::kModeShift;
  const bool bcd = (status & timer::kBcd) != 0;
  return {.mode = mode > 5 ? mode - 4 : mode,
          .count = readCount(counter, bcd),
          .bcd = bcd,
          .output = (status & timer::kStatusOutput) != 0,
          .nullCount = (status & timer::kStatusNullCount) != 0};
}

int Counters::latch(int counter) {
  registers_.write(timer::kControlOffset, (counter << timer::kSelectShift) | timer::kLatch);
  return readCount(counter, bcd_.at(counter));
}

CounterState Counters::stop(int counter) {
  const CounterState state = read(counter);
  halt(counter, state.mode, state.bcd);
  registers_.confirmPresent();
  return state;
}

void Counters::haltPacer() {
  halt(timer::kPacerFirstCounter, kRateGenerator, false);
  halt(timer::kPacerSecondCounter, kRateGenerator, false);
}

void Counters::startPacer(Divisors divisors) {
  // The second counter has no clock until the first is loaded, which fixes the pacer's phase.
  load(timer::kPacerSecondCounter, divisors.second, false);
  load(timer::kPacerFirstCounter, divisors.first, false);
}

// A control word leaves the counter waiting for a count, which is the only way to stop one whose
// gate is tied high.
void Counters::halt(int counter, int mode, bool bcd) {
  bcd_.at(counter) = bcd;
  registers_.write(timer::kControlOffset, (counter << timer::kSelectShift) | timer::kLowThenHigh |
                                              (mode << timer::kModeShift) |
                                              (bcd ? timer::kBcd : 0));
}

void Counters::load(int counter, int count, bool bcd) {
  const int bits = bcd ? rebase(count, 10, 16) : count;
  registers_.write(offsetOf(counter), bits & 0xFF);
  registers_.write(offsetOf(counter), (bits >> 8) & 0xFF);
}

int Counters::readCount(int counter, bool bcd) {
  const int low = registers_.read(offsetOf(counter));
  const int bits = low | (registers_.read(offsetOf(counter)) << 8);
  registers_.confirmPresent();
  return bcd ? rebase(bits, 16, 10) : bits;
}

}  // namespace pci9111
