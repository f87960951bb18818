#include "platform/signal_handlers.h"

#include <array>
#include <csignal>

namespace pci9111::platform {

constexpr int kLastOrdinarySignal = 31;

struct SignalHandlersKept::Saved {
  std::array<struct sigaction, kLastOrdinarySignal + 1> actions{};
};

SignalHandlersKept::SignalHandlersKept() : saved_(std::make_unique<Saved>()) {
  for (int signal = 1; signal <= kLastOrdinarySignal; ++signal) {
    sigaction(signal, nullptr, &saved_->actions.at(signal));
  }
}

SignalHandlersKept::~SignalHandlersKept() {
  for (int signal = 1; signal <= kLastOrdinarySignal; ++signal) {
    struct sigaction found {};
    sigaction(signal, nullptr, &found);
    const struct sigaction& saved = saved_->actions.at(signal);
    if (found.sa_handler != saved.sa_handler) sigaction(signal, &saved, nullptr);
  }
}

}  // namespace pci9111::platform
