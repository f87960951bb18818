// Each returns a sentence for the log if the system does not allow it.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

namespace pci9111 {

// Applies to the calling thread.
std::optional<std::string> takeRealTimePriority(int priority);

// What top, perf and chrt see the calling thread as. At most 15 characters.
void nameThread(const char* name);

// Locking the whole process would pin the JavaScript heap too, so only what is named is locked.
std::optional<std::string> lockInMemory(std::span<const std::byte> memory);
void unlockMemory(std::span<const std::byte> memory);

}  // namespace pci9111
