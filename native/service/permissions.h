// The service runs as LocalSystem, and its settings can name a DLL. So whoever can change the
// settings or the program owns the PC.
#pragma once

#include "service/system.h"

namespace pci9111::service {

struct Claim {
  // While it is held, the folder cannot be renamed or deleted, so no other can take its place.
  Handle folder;
  bool isNew = false;
};

// Creates the folder for administrators alone. Any user can create a folder in ProgramData, so this
// throws if it finds one, or settings, that ordinary users own or can change.
Claim claimSettingsFolder();

// Throws if ordinary users can change the program.
void checkProgramFolder(const Path& program);

}  // namespace pci9111::service
