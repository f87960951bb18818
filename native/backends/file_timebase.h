#pragma once

#include "backends/file.h"
#include "card/system_timebase.h"

namespace pci9111::backends {

// The monotonic clock, with waits that another thread or a readable file can end.
class FileTimebase final : public SystemTimebase<> {
 public:
  static constexpr int kNoFile = -1;

  FileTimebase();

  Wake waitUntil(Instant deadline) override;
  void wake() noexcept override;

  // Waits end with Interrupt while this descriptor is readable.
  void watch(int descriptor) { watched_ = descriptor; }

 private:
  File wakeEvent_;
  int watched_ = kNoFile;
};

}  // namespace pci9111::backends
