#include "service/system.h"

#include <shlobj.h>

#include <stdexcept>

namespace pci9111::service {
namespace {

constexpr DWORD kLongestPath = 32768;

Path knownFolder(int id) {
  wchar_t folder[MAX_PATH];
  const HRESULT result = SHGetFolderPathW(nullptr, id, nullptr, SHGFP_TYPE_CURRENT, folder);
  if (FAILED(result)) fail("find a folder of Windows", result);
  return folder;
}

}  // namespace

void fail(const std::string& action, DWORD error) {
  std::string text = "Cannot " + action + ": " + platform::errorText(error) + ".";
  if (error == ERROR_ACCESS_DENIED) text += " Run this as an administrator.";
  throw std::runtime_error(text);
}

void check(bool succeeded, const char* action) {
  if (succeeded) return;
  const DWORD error = GetLastError();
  fail(action, error);
}

void printError(const std::string& utf8) {
  const HANDLE stream = GetStdHandle(STD_ERROR_HANDLE);
  const std::string line = utf8 + "\r\n";
  const std::wstring wide = platform::toUtf16(line);
  DWORD written = 0;
  // A console would read bytes in its own code page, so it gets UTF-16.
  if (WriteConsoleW(stream, wide.data(), wide.size(), &written, nullptr)) return;
  WriteFile(stream, line.data(), line.size(), &written, nullptr);
}

std::string textOf(const Path& path) { return platform::toUtf8(path.native()); }

std::wstring quoted(const Path& path) { return L'"' + path.native() + L'"'; }

Path ownFolder() {
  std::wstring file(kLongestPath, L'\0');
  const DWORD length = GetModuleFileNameW(nullptr, file.data(), kLongestPath);
  check(length > 0, "find this program's folder");
  return Path(file.substr(0, length)).parent_path();
}

Path systemFolder() { return knownFolder(CSIDL_SYSTEM); }

Path settingsFolder() { return knownFolder(CSIDL_COMMON_APPDATA) / L"pci9111"; }

Path settingsFile() { return settingsFolder() / L"pci9111.yaml"; }

}  // namespace pci9111::service
