#include "backends/file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace pci9111::backends {

File::File(std::string path, int flags)
    : name_(std::move(path)), descriptor_(open(name_.c_str(), flags | O_CLOEXEC)) {
  if (descriptor_ < 0) fail("open");
}

File::File(int descriptor, std::string name) : name_(std::move(name)), descriptor_(descriptor) {
  if (descriptor_ < 0) fail("create");
}

File::~File() { close(descriptor_); }

void File::fail(const char* verb) const {
  const int reason = errno;
  const bool denied = reason == EACCES || reason == EPERM;
  throw CardError(ErrorCode::DeviceFailure, std::string("Cannot ") + verb + " " + name_ + ": " +
                                                std::generic_category().message(reason) + "." +
                                                (denied ? " Run `pci9111 probe`." : ""));
}

CardError heldElsewhere(const File& file) {
  return {ErrorCode::InvalidState,
          "The card is in use, by another program or under another name in the settings. "
          "To see which process has it, run: sudo fuser -v " +
              file.name()};
}

}  // namespace pci9111::backends
