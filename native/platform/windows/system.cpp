#include "platform/system.h"

namespace pci9111::platform {

bool isWindows() { return true; }

// Windows' heap does that by itself.
void releaseFreeMemory() {}

}  // namespace pci9111::platform
