#include "platform/real_time.h"

#include "platform/windows/win32.h"

namespace pci9111::platform {
namespace {

// A process can lock only as much memory as its minimum working set holds.
bool growWorkingSet(std::ptrdiff_t bytes) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  SIZE_T least = 0;
  SIZE_T most = 0;
  return GetProcessWorkingSetSize(GetCurrentProcess(), &least, &most) &&
         SetProcessWorkingSetSize(GetCurrentProcess(), least + bytes, most + bytes);
}

void* startOf(std::span<const std::byte> memory) { return const_cast<std::byte*>(memory.data()); }

}  // namespace

std::optional<std::string> takeRealTimePriority(int /*priority*/) {
  if (SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_TIME_CRITICAL)) return std::nullopt;
  const std::string reason = errorText(GetLastError());
  return "Cannot take time-critical priority (" + reason + "), so a busy PC may lose samples.";
}

void keepAwake() { SetThreadExecutionState(ES_CONTINUOUS | ES_SYSTEM_REQUIRED); }

void nameThread(const char* name) {
  const auto describe = kernelFunction<HRESULT(HANDLE, PCWSTR)>("SetThreadDescription");
  if (describe != nullptr) describe(GetCurrentThread(), toUtf16(name).c_str());
}

std::optional<std::string> lockInMemory(std::span<const std::byte> memory) {
  const bool hasGrown = growWorkingSet(std::ssize(memory));
  if (hasGrown && VirtualLock(startOf(memory), memory.size())) return std::nullopt;
  const std::string reason = errorText(GetLastError());
  if (hasGrown) growWorkingSet(-std::ssize(memory));
  return "Cannot lock " + std::to_string(memory.size() / 1024) + " KiB of memory (" + reason +
         "), so paging may lose samples. Close other programs, or add memory.";
}

void unlockMemory(std::span<const std::byte> memory) {
  if (VirtualUnlock(startOf(memory), memory.size())) growWorkingSet(-std::ssize(memory));
}

PriorityInheritance::PriorityInheritance(std::mutex& /*mutex*/) {}

}  // namespace pci9111::platform
