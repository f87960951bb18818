#include "dask/stand-in/system.h"

#include <dlfcn.h>

#include <csignal>
#include <cstdlib>

#include "dask/stand-in/interface.h"

namespace pci9111::standin {

static_assert(sizeof(Boolean) == 4 && sizeof(U32) == 8);

namespace {

// Which ordinary signals the real library takes is not known. These are the ones a server needs,
// and a caller that leaves this handler in place ends without setting its safe outputs.
void endAtOnce(int signal) { std::_Exit(128 + signal); }

void ignoreSignal(int /*signal*/) {}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

}  // namespace

std::filesystem::path ownFile() {
  Dl_info found{};
  dladdr(reinterpret_cast<void*>(&endAtOnce), &found);
  return found.dli_fname;
}

void takeSignals() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM}) handle(signal, endAtOnce);
  for (int signal = 59; signal <= 62; ++signal) handle(signal, ignoreSignal);
}

}  // namespace pci9111::standin
