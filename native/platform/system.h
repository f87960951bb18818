#pragma once

namespace pci9111::platform {

// For the wording of remedies.
bool isWindows();

}  // namespace pci9111::platform
