#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "backends/comedi_device.h"
#include "backends/file_timebase.h"
#include "card/oversampling.h"

namespace pci9111::backends {

// One run by the pacer or the external clock, which the kernel collects at half-full interrupts.
// It lasts as long as this object.
class ComediStream {
 public:
  ComediStream(ComediDevice& device, FileTimebase& time, const RunSettings& run);
  ~ComediStream();
  ComediStream(const ComediStream&) = delete;
  ComediStream& operator=(const ComediStream&) = delete;

  [[nodiscard]] const Started& started() const { return started_; }
  Collected collect(std::vector<std::uint16_t>& words);

 private:
  void keepWanted(std::size_t count, std::vector<std::uint16_t>& words);
  [[nodiscard]] bool hasStalled(Instant now) const;

  ComediDevice& device_;
  FileTimebase& time_;
  Oversampling plan_{Nanos{0}};  // no period under the external clock
  Started started_;
  std::int64_t received_ = 0;
  std::int64_t nextWanted_ = 0;
  Instant lastReceivedAt_;
  Instant lastEmptyAt_;  // of the kernel's buffer
  std::array<std::uint16_t, 8192> buffer_{};
};

}  // namespace pci9111::backends
