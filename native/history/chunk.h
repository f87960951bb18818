#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "history/bytes.h"
#include "history/code_run.h"
#include "history/summary.h"

namespace pci9111::history {

// A decoded chunk of samples or of values. One object reads chunk after chunk into the same memory.
struct Chunk {
  struct Samples {
    CodeRun run;
    std::uint64_t conversionId = 0;
    // The measured cold junction, where there is one.
    double junction = std::numeric_limits<double>::quiet_NaN();
  };

  // The number of its first entry.
  std::uint64_t index = 0;
  // One of these two is empty.
  std::vector<Samples> samples;
  std::vector<TimedValue> values;

  // Throws Unreadable if it is damaged, or holds a record or a value that is not plain Good.
  void decode(Bytes stored);

 private:
  void readSamples(ByteReader& reader, unsigned flags, Codes& unclaimed);
  void readValues(ByteReader& reader);

  std::vector<std::int16_t> codes_;
};

// Throws Unreadable unless the row's first four bytes are the checksum of the rest.
void checkRow(Bytes row);

}  // namespace pci9111::history
