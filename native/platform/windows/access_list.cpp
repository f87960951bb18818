#include "platform/windows/access_list.h"

#include <algorithm>
#include <array>
#include <memory>
#include <stdexcept>
#include <vector>

#include "platform/windows/win32.h"
// They need the types of the header above.
#include <aclapi.h>
#include <sddl.h>

namespace pci9111::platform {
namespace {

constexpr std::array kEveryUsersGroups{
    WinWorldSid,       WinAuthenticatedUserSid, WinBuiltinUsersSid, WinBuiltinGuestsSid,
    WinInteractiveSid, WinNetworkSid,           WinLocalSid,        WinAccountDomainUsersSid};
constexpr ACCESS_MASK kUseOfContent = GENERIC_ALL | GENERIC_READ | GENERIC_WRITE | FILE_READ_DATA |
                                      FILE_WRITE_DATA | FILE_APPEND_DATA | WRITE_DAC | WRITE_OWNER;
// The most that an access list can hold.
constexpr DWORD kLargestListBytes = 0xFFFC;

void require(bool hasSucceeded) {
  if (!hasSucceeded) throw std::runtime_error(errorText(GetLastError()));
}

void requireNoError(DWORD error) {
  if (error != ERROR_SUCCESS) throw std::runtime_error(errorText(error));
}

struct Permissions {
  PSID owner = nullptr;
  // Null lets everyone in.
  PACL list = nullptr;
  LocalMemory memory;
};

DWORD readPermissions(const std::wstring& path, Permissions& found) {
  PSECURITY_DESCRIPTOR descriptor = nullptr;
  const DWORD error = GetNamedSecurityInfoW(
      path.c_str(), SE_FILE_OBJECT, OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION,
      &found.owner, nullptr, &found.list, nullptr, &descriptor);
  found.memory.reset(descriptor);
  return error;
}

// An entry that denies has the same layout as one that allows.
std::vector<ACCESS_ALLOWED_ACE*> entriesOf(PACL list) {
  std::vector<ACCESS_ALLOWED_ACE*> entries;
  for (DWORD index = 0; list != nullptr && index < list->AceCount; ++index) {
    void* entry = nullptr;
    require(GetAce(list, index, &entry) != FALSE);
    entries.push_back(static_cast<ACCESS_ALLOWED_ACE*>(entry));
  }
  return entries;
}

bool isEveryUsersGroup(PSID sid) {
  return std::ranges::any_of(kEveryUsersGroups,
                             [sid](auto group) { return IsWellKnownSid(sid, group) != FALSE; });
}

bool admitsEveryUser(ACCESS_ALLOWED_ACE* entry) {
  return entry->Header.AceType == ACCESS_ALLOWED_ACE_TYPE && (entry->Mask & kUseOfContent) != 0 &&
         isEveryUsersGroup(&entry->SidStart);
}

LocalMemory sidFrom(const std::string& text) {
  PSID sid = nullptr;
  require(ConvertStringSidToSidW(toUtf16(text).c_str(), &sid) != FALSE);
  return LocalMemory(sid);
}

struct ThisUser {
  TOKEN_USER token;
  std::array<BYTE, SECURITY_MAX_SID_SIZE> roomForSid;
};

void readThisUser(ThisUser& user) {
  HANDLE token = nullptr;
  require(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token) != FALSE);
  const Handle closer(token);
  DWORD size = 0;
  require(GetTokenInformation(token, TokenUser, &user, sizeof user, &size) != FALSE);
}

// Windows goes by the first entry that applies, so those that deny must be copied first.
void copyEntries(PACL from, BYTE type, PACL to) {
  for (ACCESS_ALLOWED_ACE* entry : entriesOf(from)) {
    if (entry->Header.AceType != type || admitsEveryUser(entry)) continue;
    entry->Header.AceFlags &= ~INHERITED_ACE;
    require(AddAce(to, ACL_REVISION, MAXDWORD, entry, entry->Header.AceSize) != FALSE);
  }
}

void setProtected(std::wstring path, PACL list) {
  // Only this call passes the list on to what a folder holds.
  requireNoError(SetNamedSecurityInfoW(
      path.data(), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION | PROTECTED_DACL_SECURITY_INFORMATION,
      nullptr, nullptr, list, nullptr));
  // Wine still adds the parent folder's entries, so the exact list is set again.
  SECURITY_DESCRIPTOR exact{};
  require(InitializeSecurityDescriptor(&exact, SECURITY_DESCRIPTOR_REVISION) != FALSE);
  require(SetSecurityDescriptorDacl(&exact, TRUE, list, FALSE) != FALSE);
  require(SetSecurityDescriptorControl(&exact, SE_DACL_PROTECTED, SE_DACL_PROTECTED) != FALSE);
  require(SetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, &exact) != FALSE);
}

}  // namespace

bool isOpenToUsers(const std::string& utf8Path) {
  Permissions present;
  requireNoError(readPermissions(toUtf16(utf8Path), present));
  return present.list == nullptr || std::ranges::any_of(entriesOf(present.list), admitsEveryUser);
}

void closeToUsers(const std::string& utf8Path, const std::string& utf8Folder) {
  const std::wstring path = toUtf16(utf8Path);
  Permissions present;
  requireNoError(readPermissions(path, present));
  // If this user may not ask about the folder, its owner is left out.
  Permissions ofFolder;
  readPermissions(toUtf16(utf8Folder), ofFolder);
  ThisUser user{};
  readThisUser(user);
  const LocalMemory system = sidFrom("S-1-5-18");
  const LocalMemory administrators = sidFrom("S-1-5-32-544");

  std::vector<DWORD> memory(kLargestListBytes / sizeof(DWORD));
  auto* list = reinterpret_cast<PACL>(memory.data());
  require(InitializeAcl(list, kLargestListBytes, ACL_REVISION) != FALSE);
  copyEntries(present.list, ACCESS_DENIED_ACE_TYPE, list);
  copyEntries(present.list, ACCESS_ALLOWED_ACE_TYPE, list);
  const bool isFolder = (GetFileAttributesW(path.c_str()) & FILE_ATTRIBUTE_DIRECTORY) != 0;
  const DWORD inheritance = isFolder ? OBJECT_INHERIT_ACE | CONTAINER_INHERIT_ACE : 0;
  for (PSID sid :
       {system.get(), administrators.get(), user.token.User.Sid, present.owner, ofFolder.owner}) {
    if (sid == nullptr || isEveryUsersGroup(sid)) continue;
    require(AddAccessAllowedAceEx(list, ACL_REVISION, inheritance, FILE_ALL_ACCESS, sid) != FALSE);
  }
  ACL_SIZE_INFORMATION size{};
  require(GetAclInformation(list, &size, sizeof size, AclSizeInformation) != FALSE);
  list->AclSize = static_cast<WORD>(size.AclBytesInUse);

  setProtected(path, list);
}

}  // namespace pci9111::platform
