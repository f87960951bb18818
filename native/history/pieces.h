// The fast path of a trend: one walk through an extent's tree of spans, for many intervals at once.
// It handles only entries whose status is exactly Good (0), in rows that pass their checksums. The
// TypeScript reader handles the rest, and reports any damage.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "history/bytes.h"
#include "history/code_run.h"
#include "history/summary.h"

namespace pci9111::history {

// As the catalog lists it.
struct Extent {
  std::uint64_t firstEntry = 0;
  std::uint32_t chunks = 0;
};

// The value of each code, from the lowest.
using CodeValues = std::span<const double, 65536>;

// The rows of one extent. They stay valid until the walk ends. Each call may throw Unreadable.
class ExtentRows {
 public:
  virtual ~ExtentRows() = default;
  // The spans from ordinal `from` up to `to`, one after the other.
  virtual Bytes spans(unsigned level, std::uint32_t from, std::uint32_t to) = 0;
  virtual Bytes chunk(std::uint32_t ordinal) = 0;
  // Nothing if the scale is curved.
  virtual std::optional<Line> line(std::uint64_t conversionId) = 0;
  // Valid until the next call. It has the values of `codes`; any other may be NaN.
  virtual CodeValues values(std::uint64_t conversionId, double junction, Codes codes) = 0;
};

// The entries from one cut up to the next.
struct Piece {
  bool isKnown = true;
  // Absent if there are none.
  std::optional<Summary> summary;
};

// Summarises all the entries of chunk 0, which does not need a span yet.
Piece summarizeChunk(ExtentRows& rows);

// `cuts` are at least two times, rising. Gives one piece fewer.
std::vector<Piece> summarizePieces(ExtentRows& rows, const Extent& extent,
                                   std::span<const Ticks> cuts, bool withAreas);

}  // namespace pci9111::history
