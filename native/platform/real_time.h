// What keeps the card's thread on time. A function that returns a string gives a sentence for the
// log if the system does not allow it.
#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <span>
#include <string>

namespace pci9111::platform {

// Applies to the calling thread. Windows has one such priority, and ignores the number.
std::optional<std::string> takeRealTimePriority(int priority);

// Keeps an idle Windows PC from going to sleep until the calling thread ends.
void keepAwake();

// What debuggers and process lists show the calling thread as. At most 15 characters.
void nameThread(const char* name);

// Locking the whole process would pin the JavaScript heap too, so only what is named is locked.
std::optional<std::string> lockInMemory(std::span<const std::byte> memory);
// Does nothing to memory that was not locked.
void unlockMemory(std::span<const std::byte> memory);

// Declared after a mutex that the card's thread shares, it lends that thread's real-time priority
// to whoever holds the mutex. On a busy PC the holder could otherwise wait for its turn, and the
// card's thread with it, for longer than the FIFO lasts. Windows has no such mutex.
struct PriorityInheritance {
  explicit PriorityInheritance(std::mutex& mutex);
};

}  // namespace pci9111::platform
