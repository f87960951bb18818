#pragma once

#include <string>

#include "card/error.h"

namespace pci9111::backends {

// An open file descriptor, which remembers its name for error messages.
class File {
 public:
  // Throws CardError if the file cannot be opened.
  File(std::string path, int flags);
  // Takes over the result of a call that makes a descriptor.
  File(int descriptor, std::string name);
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }

  // Throws DeviceFailure with the reason in errno: "Cannot <verb> <name>: <reason>."
  [[noreturn]] void fail(const char* verb) const;

 private:
  std::string name_;
  int descriptor_;
};

// The refusal of a card that is in use.
CardError heldElsewhere(const File& file);

}  // namespace pci9111::backends
