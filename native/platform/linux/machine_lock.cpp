// The lock is an abstract socket's address. It needs no folder that every user may write to, and a
// service with a private /tmp sees the same one.
#include "platform/machine_lock.h"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <system_error>

namespace pci9111::platform {

std::unique_ptr<MachineLock> MachineLock::take(const std::string& name) {
  const int descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (descriptor < 0)
    throw std::system_error(errno, std::generic_category(), "Cannot lock " + name);
  std::unique_ptr<MachineLock> lock(new MachineLock(descriptor));

  sockaddr_un address{.sun_family = AF_UNIX};
  const std::size_t length = name.copy(address.sun_path + 1, sizeof address.sun_path - 1);
  const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + length);
  if (bind(descriptor, reinterpret_cast<const sockaddr*>(&address), size) == 0) return lock;
  const int error = errno;
  if (error == EADDRINUSE) return nullptr;
  throw std::system_error(error, std::generic_category(), "Cannot lock " + name);
}

MachineLock::~MachineLock() { close(static_cast<int>(handle_)); }

}  // namespace pci9111::platform
