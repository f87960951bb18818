#include "platform/real_time.h"

#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>

#include <cerrno>
#include <system_error>

namespace pci9111::platform {

std::optional<std::string> takeRealTimePriority(int priority) {
  const sched_param parameters{.sched_priority = priority};
  const int error = pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters);
  if (error == 0) return std::nullopt;
  return "Cannot take real-time priority " + std::to_string(priority) + " (" +
         std::generic_category().message(error) +
         "), so a busy PC may overrun the FIFO. Grant CAP_SYS_NICE, or raise the rtprio limit.";
}

void keepAwake() {}

void nameThread(const char* name) { pthread_setname_np(pthread_self(), name); }

std::optional<std::string> lockInMemory(std::span<const std::byte> memory) {
  if (mlock(memory.data(), memory.size()) == 0) return std::nullopt;
  const int error = errno;
  return "Cannot lock " + std::to_string(memory.size() / 1024) + " KiB of memory (" +
         std::generic_category().message(error) +
         "), so swapping may overrun the FIFO. Grant CAP_IPC_LOCK, or raise the memlock limit.";
}

void unlockMemory(std::span<const std::byte> memory) { munlock(memory.data(), memory.size()); }

PriorityInheritance::PriorityInheritance(std::mutex& mutex) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
  // A kernel without the feature refuses, which leaves an ordinary mutex.
  pthread_mutex_init(mutex.native_handle(), &attributes);
  pthread_mutexattr_destroy(&attributes);
}

}  // namespace pci9111::platform
