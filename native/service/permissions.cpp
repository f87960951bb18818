#include "service/permissions.h"

#include <aclapi.h>
#include <sddl.h>

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>

namespace pci9111::service {
namespace {

// Owned by Administrators. They and LocalSystem have full control, which everything below
// inherits. "P" shuts out the rights that ProgramData gives to all users.
constexpr wchar_t kAdministratorsOnly[] = L"O:BAD:P(A;OICI;FA;;;SY)(A;OICI;FA;;;BA)";

constexpr ACCESS_MASK kRightsToChange = FILE_WRITE_DATA | FILE_APPEND_DATA | FILE_DELETE_CHILD |
                                        DELETE | WRITE_DAC | WRITE_OWNER | GENERIC_WRITE |
                                        GENERIC_ALL;

// Only these groups are refused. A right for a named user or group is an administrator's choice.
constexpr std::array kOrdinaryUsers = {WinWorldSid, WinAuthenticatedUserSid, WinBuiltinUsersSid,
                                       WinInteractiveSid, WinBuiltinGuestsSid};

bool isOwnAccount(PSID account) {
  HANDLE opened = nullptr;
  check(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &opened), "read this program's account");
  const Handle token(opened);
  struct {
    TOKEN_USER user;
    BYTE sid[SECURITY_MAX_SID_SIZE];
  } own{};
  DWORD size = 0;
  check(GetTokenInformation(opened, TokenUser, &own, sizeof own, &size),
        "read this program's account");
  return EqualSid(account, own.user.User.Sid);
}

// An ordinary user cannot give a file to one of these.
bool isTrustedOwner(PSID owner) {
  return owner && (IsWellKnownSid(owner, WinBuiltinAdministratorsSid) ||
                   IsWellKnownSid(owner, WinLocalSystemSid) || isOwnAccount(owner));
}

bool letsUsersChange(PACL rights) {
  if (!rights) return true;  // Without a list, everyone may do anything.
  for (DWORD index = 0; index < rights->AceCount; ++index) {
    ACCESS_ALLOWED_ACE* entry = nullptr;
    check(GetAce(rights, index, reinterpret_cast<void**>(&entry)), "read a file's permissions");
    if (entry->Header.AceType != ACCESS_ALLOWED_ACE_TYPE) continue;
    const auto isNamed = [&](auto group) { return IsWellKnownSid(&entry->SidStart, group); };
    if ((entry->Mask & kRightsToChange) && std::ranges::any_of(kOrdinaryUsers, isNamed))
      return true;
  }
  return false;
}

enum class Kind { Folder, File };

// A folder that is open cannot be exchanged while it is examined.
Handle openWithoutFollowing(const Path& path, Kind kind) {
  // Only a handle with read access blocks renaming. A file gets none, so an editor is no obstacle.
  const DWORD access =
      READ_CONTROL | FILE_READ_ATTRIBUTES | (kind == Kind::Folder ? FILE_LIST_DIRECTORY : 0);
  const HANDLE file =
      CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING,
                  FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT, nullptr);
  return Handle(file == INVALID_HANDLE_VALUE ? nullptr : file);
}

// A file that an administrator has put into a protected folder may belong to that person.
enum class Owner { Trusted, Any };

std::optional<std::string> flawOf(const Path& path, const Handle& file, Kind kind, Owner required) {
  const DWORD attributes = file ? GetFileAttributesW(path.c_str()) : INVALID_FILE_ATTRIBUTES;
  if (attributes == INVALID_FILE_ATTRIBUTES) {
    const DWORD error = GetLastError();
    return "it cannot be examined: " + platform::errorText(error);
  }
  if (attributes & FILE_ATTRIBUTE_REPARSE_POINT) return "it is a link to another place";
  const bool isFolder = attributes & FILE_ATTRIBUTE_DIRECTORY;
  if (isFolder != (kind == Kind::Folder)) return isFolder ? "it is a folder" : "it is not a folder";

  PSID owner = nullptr;
  PACL rights = nullptr;
  PSECURITY_DESCRIPTOR descriptor = nullptr;
  const DWORD error = GetSecurityInfo(file.get(), SE_FILE_OBJECT,
                                      OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION,
                                      &owner, nullptr, &rights, nullptr, &descriptor);
  if (error != ERROR_SUCCESS) return "it cannot be examined: " + platform::errorText(error);
  const LocalMemory held(descriptor);
  if (required == Owner::Trusted && !isTrustedOwner(owner)) {
    return "it does not belong to the group Administrators";
  }
  if (letsUsersChange(rights)) return "ordinary users can change it";
  return std::nullopt;
}

Handle openTrusted(const Path& path, Kind kind, Owner owner, const std::string& remedy) {
  Handle file = openWithoutFollowing(path, kind);
  const auto flaw = flawOf(path, file, kind, owner);
  if (!flaw) return file;
  throw std::runtime_error("The service cannot trust " + textOf(path) + ", because " + *flaw +
                           ". " + remedy);
}

// The folder has its permissions from the first moment, so nothing can be slipped into it.
// False if it was there already.
bool createProtected(const Path& folder) {
  SECURITY_ATTRIBUTES attributes{sizeof attributes, nullptr, FALSE};
  check(ConvertStringSecurityDescriptorToSecurityDescriptorW(
            kAdministratorsOnly, SDDL_REVISION_1, &attributes.lpSecurityDescriptor, nullptr),
        "prepare the permissions");
  const LocalMemory held(attributes.lpSecurityDescriptor);
  if (CreateDirectoryW(folder.c_str(), &attributes)) return true;
  const DWORD error = GetLastError();
  if (error != ERROR_ALREADY_EXISTS) fail("create " + textOf(folder), error);
  return false;
}

}  // namespace

Claim claimSettingsFolder() {
  const bool isNew = createProtected(settingsFolder());
  Handle folder =
      openTrusted(settingsFolder(), Kind::Folder, Owner::Trusted,
                  "Rename it, install again, and then copy back only the files that you know.");
  if (GetFileAttributesW(settingsFile().c_str()) != INVALID_FILE_ATTRIBUTES) {
    openTrusted(
        settingsFile(), Kind::File, Owner::Any,
        "Check its contents, and replace it with a copy, which inherits the folder's permissions.");
  }
  return {std::move(folder), isNew};
}

void checkProgramFolder(const Path& program) {
  openTrusted(program, Kind::Folder, Owner::Trusted,
              "As an administrator, unpack or install the program in Program Files.");
}

}  // namespace pci9111::service
