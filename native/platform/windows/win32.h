// The Windows headers, and what each user of them needs.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <memory>
#include <string>

namespace pci9111::platform {

template <auto Release>
struct Releaser {
  void operator()(auto* resource) const { Release(resource); }
};
using Handle = std::unique_ptr<void, Releaser<CloseHandle>>;
using LocalMemory = std::unique_ptr<void, Releaser<LocalFree>>;

std::wstring toUtf16(const std::string& utf8);
std::string toUtf8(const std::wstring& utf16);

// The system's text for an error of GetLastError(), with its number.
std::string errorText(DWORD error);

// Looks up a function of kernel32. Null if this Windows is too old to have it.
template <typename Function>
Function* kernelFunction(const char* name) {
  const FARPROC found = GetProcAddress(GetModuleHandleW(L"kernel32.dll"), name);
  return reinterpret_cast<Function*>(reinterpret_cast<void*>(found));
}

}  // namespace pci9111::platform
