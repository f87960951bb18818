#include "backends/file_timebase.h"

#include <poll.h>
#include <sys/eventfd.h>

#include <algorithm>
#include <array>

namespace pci9111::backends {

FileTimebase::FileTimebase() : wakeEvent_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "an event") {}

Timebase::Wake FileTimebase::waitUntil(Instant deadline) {
  const Instant start = now();
  const Nanos wait = std::max(deadline, start) - start;
  const auto seconds = std::chrono::floor<std::chrono::seconds>(wait);
  const timespec timeout{seconds.count(), (wait - seconds).count()};
  std::array<pollfd, 2> files{{{wakeEvent_.descriptor(), POLLIN, 0}, {watched_, POLLIN, 0}}};
  if (ppoll(files.data(), files.size(), &timeout, nullptr) <= 0) return Wake::Deadline;
  if (files[0].revents == 0) return Wake::Interrupt;
  eventfd_t wakes = 0;
  eventfd_read(wakeEvent_.descriptor(), &wakes);
  return Wake::Woken;
}

void FileTimebase::wake() noexcept { eventfd_write(wakeEvent_.descriptor(), 1); }

}  // namespace pci9111::backends
