#include "platform/system.h"

#include <malloc.h>

namespace pci9111::platform {

bool isWindows() { return false; }

void releaseFreeMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace pci9111::platform
