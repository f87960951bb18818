#pragma once

#include <memory>

namespace pci9111::platform {

// At the end of its scope, puts back the signal handlers that foreign code has replaced. The server
// needs its own to set the safe outputs. Real-time signals are left to whoever has claimed them.
class SignalHandlersKept {
 public:
  SignalHandlersKept();
  ~SignalHandlersKept();
  SignalHandlersKept(const SignalHandlersKept&) = delete;
  SignalHandlersKept& operator=(const SignalHandlersKept&) = delete;

 private:
  struct Saved;
  std::unique_ptr<Saved> saved_;
};

}  // namespace pci9111::platform
