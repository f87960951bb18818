// service.log and Windows' event log. Neither throws: a full disk must not stop the service.
#pragma once

#include <string>

#include "service/system.h"

namespace pci9111::service {

// Use these two only once the settings' folder has been claimed.
void logOutput(std::string bytes);
void logLine(const std::string& text);

void logErrorEvent(const std::string& text);

// Tells Event Viewer which program holds the events' format. These two can throw.
void registerEventSource(const Path& host);
void unregisterEventSource();

}  // namespace pci9111::service
