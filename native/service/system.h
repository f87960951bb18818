// Handles, errors and the folders that all of the service's programs use.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "platform/windows/win32.h"

namespace pci9111::service {

using Path = std::filesystem::path;

inline constexpr wchar_t kServiceName[] = L"pci9111";
inline constexpr wchar_t kHostName[] = L"pci9111-service.exe";

using platform::Handle;
using platform::LocalMemory;
using platform::Releaser;

// Throws a runtime_error: "Cannot <action>: <the system's reason>".
[[noreturn]] void fail(const std::string& action, DWORD error);
// Fails with the last error. Nothing that could change that error may run after the call itself.
void check(bool succeeded, const char* action);

// Prints a line on standard error.
void printError(const std::string& utf8);

std::string textOf(const Path& path);
std::wstring quoted(const Path& path);

// The folder of the running program.
Path ownFolder();
Path systemFolder();
Path settingsFolder();
Path settingsFile();

}  // namespace pci9111::service
