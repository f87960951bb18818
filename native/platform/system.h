#pragma once

namespace pci9111::platform {

// For the wording of advice in error messages.
bool isWindows();

// Gives the heap's free pages back to the system, if its allocator would keep them.
void releaseFreeMemory();

}  // namespace pci9111::platform
