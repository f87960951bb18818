// What the MSI and `pci9111-service` do to the PC. `program` is the package's folder. Each throws
// a runtime_error that tells the user what to do.
#pragma once

#include "service/system.h"

namespace pci9111::service {

// Makes the settings and the service, or keeps those that exist, and starts the service. It
// succeeds even if the server then cannot run.
void setUp(const Path& program);

// Lets `setUp` use a settings folder that no install has made. Its permissions must be safe.
void adoptSettings();

// Stops the service, and deletes what `setUp` has added to the program's folder.
void release(const Path& program);

// As `release`, and removes the service. Settings and data stay. False if there was no service, or
// if it runs another copy of the program, which is then left alone.
bool tearDown(const Path& program);

}  // namespace pci9111::service
