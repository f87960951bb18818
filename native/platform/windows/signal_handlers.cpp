// Windows has no signals: a handler for Ctrl-C is added to the others, and replaces none.
#include "platform/signal_handlers.h"

namespace pci9111::platform {

struct SignalHandlersKept::Saved {};

SignalHandlersKept::SignalHandlersKept() = default;
SignalHandlersKept::~SignalHandlersKept() = default;

}  // namespace pci9111::platform
