#include "platform/shared_library.h"

#include <gtest/gtest.h>

#include <optional>

#include "platform/system.h"

namespace pci9111::platform {
namespace {

std::optional<LibraryError::Reason> refusalOf(const std::string& path) {
  try {
    const SharedLibrary library(path);
    return std::nullopt;
  } catch (const LibraryError& error) {
    return error.reason();
  }
}

TEST(SharedLibrary, IsNeverSearchedFor) {
  // The system would find each of these.
  const auto names = isWindows() ? std::vector{"winmm.dll", "\\windows\\system32\\winmm.dll"}
                                 : std::vector{"libm.so.6"};
  for (const char* name : names) EXPECT_EQ(refusalOf(name), LibraryError::Reason::Other) << name;
}

TEST(SharedLibrary, AFileThatIsNotThereIsMissing) {
  const char* path = isWindows() ? "C:\\Prüfstand 2\\none.dll" : "/Prüfstand 2/none.so";
  EXPECT_EQ(refusalOf(path), LibraryError::Reason::Missing);
}

}  // namespace
}  // namespace pci9111::platform
