// A stand-in for ADLINK's PCIS-DASK library and its kernel driver, on the simulator, for C++ tests.
// It has no thread: each call first brings the cards up to the clock, and serves their interrupts
// at the exact simulated moments.
//
//   standin::Installed dask({.cards = {{.model = Model::DG}}}, [&] { return now; });
//   void* registerCard = standin::symbol("Register_Card");
//   ...
//   EXPECT_EQ(dask.misuse(), standin::MisuseCounts{});
#pragma once

#include <memory>
#include <string>

#include "dask/stand-in/options.h"
#include "simulator/simulator.h"

namespace pci9111::standin {

class Library;

// An exported function, as dlsym gives it. Null if there is none of that name.
void* symbol(const char* name);

// While it lives, it is the library behind those functions. There is one at a time. Its methods
// may be called from any thread, and `index` is a card's place in Options::cards.
class Installed {
 public:
  Installed(const Options& options, Clock clock);
  ~Installed();
  Installed(const Installed&) = delete;
  Installed& operator=(const Installed&) = delete;

  // The card, brought up to the clock. Do not step its time: step the clock.
  sim::Simulator& simulator(int index = 0);
  Pins outputs(int index = 0);
  // Whether the driver takes a run to be active.
  bool running(int index = 0);

  // The next interrupt is served that late.
  void delayInterrupt(Nanos lateness, int index = 0);
  // The next interrupt is served so late that the full FIFO has dropped exactly that many words.
  void loseConversions(int conversions, int index = 0);
  void setUnplugged(bool unplugged, int index = 0);
  // A steady clock on the ExtTrg pin; 0 Hz ends it.
  void setExternalClock(double hertz, int index = 0);
  // That function does nothing and returns `code`, so many times. A code of 0 ends the fault.
  void failCall(const std::string& function, int code, int times = kAlways);

  // How often that function was called.
  std::uint64_t calls(const std::string& function);
  MisuseCounts misuse();

 private:
  std::unique_ptr<Library> library_;
};

}  // namespace pci9111::standin
