#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace pci9111::platform {

// A name that one holder on the whole PC can have, whoever its user is. It ends with its process,
// so a kill leaves nothing behind.
class MachineLock {
 public:
  // Null if any thread or process holds it. The name is at most 100 characters of ASCII, with no
  // backslash. Throws std::system_error if the system cannot make the lock.
  static std::unique_ptr<MachineLock> take(const std::string& name);

  ~MachineLock();
  MachineLock(const MachineLock&) = delete;
  MachineLock& operator=(const MachineLock&) = delete;

 private:
  explicit MachineLock(std::intptr_t handle) : handle_(handle) {}

  std::intptr_t handle_;
};

}  // namespace pci9111::platform
