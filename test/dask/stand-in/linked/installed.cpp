#include <atomic>
#include <stdexcept>

#include "dask/stand-in/library.h"
#include "dask/stand-in/stand_in.h"

namespace pci9111::standin {
namespace {

std::atomic<Library*> installed = nullptr;

}  // namespace

Library* presentLibrary() { return installed; }

Installed::Installed(const Options& options, Clock clock)
    : library_(std::make_unique<Library>(options, clock)) {
  if (installed != nullptr) throw std::logic_error("Another stand-in is installed already.");
  installed = library_.get();
}

Installed::~Installed() { installed = nullptr; }

sim::Simulator& Installed::simulator(int index) {
  return *library_->inspect(index, [](Driver& driver) { return &driver.slot().simulator(); });
}

Pins Installed::outputs(int index) {
  return library_->inspect(index, [](Driver& driver) { return driver.slot().pins(); });
}

bool Installed::running(int index) {
  return library_->inspect(index, [](Driver& driver) { return driver.running(); });
}

void Installed::delayInterrupt(Nanos lateness, int index) {
  library_->inspect(index, [&](Driver& driver) { driver.delayInterrupt(lateness); });
}

void Installed::loseConversions(int conversions, int index) {
  library_->inspect(index, [&](Driver& driver) { driver.loseConversions(conversions); });
}

void Installed::setUnplugged(bool unplugged, int index) {
  simulator(index).with([&](sim::Board& board) { board.setUnplugged(unplugged); });
}

void Installed::setExternalClock(double hertz, int index) {
  library_->inspect(index, [&](Driver& driver) { driver.setExternalClock(hertz); });
}

void Installed::failCall(const std::string& function, int code, int times) {
  if (symbol(function.c_str()) == nullptr) throw std::logic_error(function + " is not exported.");
  library_->failCall(function, code, times);
}

std::uint64_t Installed::calls(const std::string& function) { return library_->calls(function); }

MisuseCounts Installed::misuse() { return library_->tally().counts(); }

}  // namespace pci9111::standin
