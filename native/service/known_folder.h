// Remembers which settings folder an administrator has made or accepted. Permissions cannot prove
// that: a user may hold a folder that LocalSystem owns, fill it, and move it into place.
#pragma once

#include "service/system.h"

namespace pci9111::service {

// The record survives an uninstall, as the folder does.
void rememberFolder(const Handle& folder);
bool isRemembered(const Handle& folder);

}  // namespace pci9111::service
