#include "platform/shared_library.h"

#include <dlfcn.h>
#include <unistd.h>

namespace pci9111::platform {
namespace {

LibraryError::Reason whyNotLoaded(const std::string& path, const std::string& text) {
  using Reason = LibraryError::Reason;
  if (access(path.c_str(), F_OK) != 0) return Reason::Missing;
  if (text.find("ELFCLASS") != std::string::npos) return Reason::WrongArchitecture;
  // The loader's text starts with the file that it failed on.
  return text.starts_with(path) ? Reason::Other : Reason::MissingDependency;
}

}  // namespace

SharedLibrary::SharedLibrary(const std::string& path) {
  if (!path.starts_with('/')) throw LibraryError(LibraryError::Reason::Other, "not a full path");
  handle_ = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle_ != nullptr) return;
  const std::string text = dlerror();  // NOLINT(concurrency-mt-unsafe): it is the thread's own.
  throw LibraryError(whyNotLoaded(path, text), text);
}

void* SharedLibrary::find(const char* name) const { return dlsym(handle_, name); }

}  // namespace pci9111::platform
