#include "platform/system.h"

namespace pci9111::platform {

bool isWindows() { return false; }

}  // namespace pci9111::platform
