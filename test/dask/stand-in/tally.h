#pragma once

#include <mutex>

#include "dask/stand-in/interface.h"
#include "dask/stand-in/options.h"

namespace pci9111::standin {

// Counts misuse by name. Any thread may use it, also while another is inside the library.
class Tally {
 public:
  void note(const std::string& kind, std::uint64_t times = 1) {
    const std::lock_guard lock(mutex_);
    counts_[kind] += times;
  }

  // For a mistake that the library answers with an error.
  Result refuse(const std::string& kind, Result error) {
    note(kind);
    return error;
  }

  MisuseCounts counts() const {
    const std::lock_guard lock(mutex_);
    return counts_;
  }

 private:
  mutable std::mutex mutex_;
  MisuseCounts counts_;
};

}  // namespace pci9111::standin
