#pragma once

#include <array>

#include "card/base_registers.h"
#include "card/types.h"

namespace pci9111 {

// The 82C54. Counts always go low byte, then high byte.
class Counters {
 public:
  // Gives each counter a mode, since the chip is undefined until it has one.
  explicit Counters(BaseRegisters& registers);

  void program(int counter, const CounterProgram& program);
  CounterState read(int counter);
  int latch(int counter);
  CounterState stop(int counter);

  // Halting moves the counters' OUT pins, so do it while the pacer is not the trigger source.
  void haltPacer();
  // The first tick comes one period after this.
  void startPacer(Divisors divisors);

 private:
  void halt(int counter, int mode, bool bcd);
  void load(int counter, int count, bool bcd);
  int readCount(int counter, bool bcd);

  BaseRegisters& registers_;
  std::array<bool, reg::timer::kCounters> bcd_{};
};

}  // namespace pci9111
