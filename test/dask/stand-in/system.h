// What differs between Linux and Windows.
#pragma once

#include <filesystem>

namespace pci9111::standin {

// The file that this code was loaded from.
std::filesystem::path ownFile();

// What Register_Card does to the process's signal handlers.
void takeSignals();

}  // namespace pci9111::standin
