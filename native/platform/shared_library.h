#pragma once

#include <stdexcept>
#include <string>

namespace pci9111::platform {

// The text is the system's own.
class LibraryError : public std::runtime_error {
 public:
  enum class Reason { Missing, WrongArchitecture, MissingDependency, Other };

  LibraryError(Reason reason, const std::string& text)
      : std::runtime_error(text), reason_(reason) {}
  [[nodiscard]] Reason reason() const noexcept { return reason_; }

 private:
  Reason reason_;
};

// A library that is loaded at run time. It is never unloaded, since it may have left threads and
// signal handlers behind.
class SharedLibrary {
 public:
  // The path is in UTF-8. One that is not a full path is refused, so that no search finds another
  // file of that name. Throws LibraryError.
  explicit SharedLibrary(const std::string& path);

  // Null if the library has no such export.
  [[nodiscard]] void* find(const char* name) const;

 private:
  void* handle_;
};

}  // namespace pci9111::platform
