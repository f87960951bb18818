#include "dask/stand-in/system.h"

#include "dask/stand-in/interface.h"
#include "platform/windows/win32.h"

namespace pci9111::standin {

static_assert(sizeof(Boolean) == 1 && sizeof(U32) == 4);

std::filesystem::path ownFile() {
  HMODULE module = nullptr;
  GetModuleHandleExW(
      GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
      reinterpret_cast<const wchar_t*>(&ownFile), &module);
  std::wstring file(32768, L'\0');  // the longest path that there can be
  file.resize(GetModuleFileNameW(module, file.data(), static_cast<DWORD>(file.size())));
  return file;
}

void takeSignals() {}

}  // namespace pci9111::standin
