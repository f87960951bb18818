#include "platform/shared_library.h"

#include <algorithm>

#include "platform/windows/win32.h"

namespace pci9111::platform {
namespace {

bool isFullPath(const std::wstring& path) {
  return path.starts_with(L"\\\\") || (path.size() > 2 && path[1] == L':' && path[2] == L'\\');
}

LibraryError::Reason whyNotLoaded(const std::wstring& path, DWORD error) {
  using Reason = LibraryError::Reason;
  if (GetFileAttributesW(path.c_str()) == INVALID_FILE_ATTRIBUTES) return Reason::Missing;
  if (error == ERROR_BAD_EXE_FORMAT) return Reason::WrongArchitecture;
  return error == ERROR_MOD_NOT_FOUND ? Reason::MissingDependency : Reason::Other;
}

}  // namespace

SharedLibrary::SharedLibrary(const std::string& path) {
  std::wstring file = toUtf16(path);
  std::ranges::replace(file, L'/', L'\\');
  if (!isFullPath(file)) throw LibraryError(LibraryError::Reason::Other, "not a full path");

  // Windows would otherwise show a message box, which nobody answers in a service.
  DWORD errorMode = 0;
  SetThreadErrorMode(SEM_FAILCRITICALERRORS | SEM_NOOPENFILEERRORBOX, &errorMode);
  // What the library needs in turn is not looked for in the working folder or on the PATH.
  constexpr DWORD kSearch = LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_SYSTEM32;
  handle_ = LoadLibraryExW(file.c_str(), nullptr, kSearch);
  const DWORD error = GetLastError();
  SetThreadErrorMode(errorMode, nullptr);
  if (handle_ == nullptr) throw LibraryError(whyNotLoaded(file, error), errorText(error));
}

void* SharedLibrary::find(const char* name) const {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), name));
}

}  // namespace pci9111::platform
