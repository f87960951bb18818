// Who may open a file or a folder. Each function throws std::runtime_error if Windows refuses.
#pragma once

#include <string>

namespace pci9111::platform {

// Whether a group that every user is in, such as Users, may read or change it. That is also so on
// a disk that keeps no permissions, such as one with FAT.
bool isOpenToUsers(const std::string& utf8Path);

// Takes the rights of those groups away and ends inheritance from the folder above. Other entries
// stay. Full control goes to SYSTEM, Administrators, this user, and the owners of the entry and of
// its folder. What a folder holds inherits the result.
void closeToUsers(const std::string& utf8Path, const std::string& utf8Folder);

}  // namespace pci9111::platform
