#pragma once

namespace pci9111::service {

// Runs as the service, and returns when that has stopped. Throws unless Windows started it as one.
void runService();

}  // namespace pci9111::service
