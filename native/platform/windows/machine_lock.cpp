// The lock is the existence of a named object. "Global" makes services and every desktop share it.
#include "platform/machine_lock.h"

#include <system_error>

#include "platform/windows/win32.h"

namespace pci9111::platform {

std::unique_ptr<MachineLock> MachineLock::take(const std::string& name) {
  const std::wstring object = toUtf16("Global\\" + name);
  HANDLE mutex = CreateMutexW(nullptr, FALSE, object.c_str());
  const DWORD error = GetLastError();
  if (mutex == nullptr) {
    if (error == ERROR_ACCESS_DENIED) return nullptr;  // another user's
    throw std::system_error(static_cast<int>(error), std::system_category(), "Cannot lock " + name);
  }
  std::unique_ptr<MachineLock> lock(new MachineLock(reinterpret_cast<std::intptr_t>(mutex)));
  return error == ERROR_ALREADY_EXISTS ? nullptr : std::move(lock);
}

MachineLock::~MachineLock() { CloseHandle(reinterpret_cast<HANDLE>(handle_)); }

}  // namespace pci9111::platform
