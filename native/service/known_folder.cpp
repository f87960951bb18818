#include "service/known_folder.h"

#include <cstdint>

namespace pci9111::service {
namespace {

constexpr wchar_t kProductKey[] = L"SOFTWARE\\pci9111-opcua";
constexpr wchar_t kFolderValue[] = L"SettingsFolderId";

std::uint64_t identityOf(const Handle& folder) {
  BY_HANDLE_FILE_INFORMATION about{};
  check(GetFileInformationByHandle(folder.get(), &about), "examine the settings' folder");
  return std::uint64_t{about.nFileIndexHigh} << 32 | about.nFileIndexLow;
}

}  // namespace

void rememberFolder(const Handle& folder) {
  const std::uint64_t identity = identityOf(folder);
  const LSTATUS error = RegSetKeyValueW(HKEY_LOCAL_MACHINE, kProductKey, kFolderValue, REG_QWORD,
                                        &identity, sizeof identity);
  if (error != ERROR_SUCCESS) fail("record the settings' folder in the registry", error);
}

bool isRemembered(const Handle& folder) {
  std::uint64_t identity = 0;
  DWORD size = sizeof identity;
  const LSTATUS error = RegGetValueW(HKEY_LOCAL_MACHINE, kProductKey, kFolderValue,
                                     RRF_RT_REG_QWORD, nullptr, &identity, &size);
  return error == ERROR_SUCCESS && identity == identityOf(folder);
}

}  // namespace pci9111::service
