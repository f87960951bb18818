#include "platform/system.h"

namespace pci9111::platform {

bool isWindows() { return true; }

}  // namespace pci9111::platform
