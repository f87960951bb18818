// Runs the package's own Node.
#pragma once

#include <string>

#include "service/system.h"

namespace pci9111::service {

inline constexpr wchar_t kMainScript[] = L"dist\\cli\\main.js";

struct NodeCall {
  Path program;  // The package's folder
  Path script;   // Within that folder
  std::wstring arguments;
  Path workingFolder;  // This process's, if empty
  DWORD flags = 0;     // Those of CreateProcess
  // Node gets these, and every other handle that can be inherited.
  HANDLE input = nullptr;
  HANDLE output = nullptr;
  HANDLE errors = nullptr;
};

Handle startNode(const NodeCall& call);

// Waits for the process to end.
DWORD exitCodeOf(const Handle& process);

}  // namespace pci9111::service
