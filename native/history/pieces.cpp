#include "history/pieces.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "history/chunk.h"

namespace pci9111::history {
namespace {

constexpr std::uint32_t kFanout = 8;

struct Span {
  Ticks first = 0;
  Ticks last = 0;
  std::uint64_t index = 0;
  std::uint64_t count = 0;
  Bytes summary;
};

Span readSpan(ByteReader& reader) {
  const Bytes start = reader.rest();
  reader.fixed<std::uint32_t>();
  const Span span{reader.fixed<Ticks>(), reader.fixed<Ticks>(), reader.unsignedNumber(),
                  reader.unsignedNumber(), reader.blob()};
  checkRow(start.first(start.size() - reader.rest().size()));
  return span;
}

// A conversion's id and a cold junction.
using CurveKey = std::pair<std::uint64_t, std::uint64_t>;

struct Curve {
  CurveKey key;
  CodeValues values;
};

class Walk {
 public:
  Walk(ExtentRows& rows, std::span<const Ticks> cuts, bool withAreas)
      : rows_(rows), cuts_(cuts), withAreas_(withAreas), pieces_(cuts.size() - 1) {}

  std::vector<Piece> throughExtent(const Extent& extent) && {
    nextIndex_ = extent.firstEntry;
    return attempt([&] { visitRoots(0, extent.chunks); });
  }

  std::vector<Piece> throughChunk() && {
    return attempt([&] {
      chunk_.decode(rows_.chunk(0));
      cutChunk();
    });
  }

 private:
  std::vector<Piece> attempt(const auto& walk) {
    try {
      walk();
    } catch (const Unreadable&) {
      leaveUnknown(std::numeric_limits<Ticks>::max());
    }
    return std::move(pieces_);
  }

  // The spans without a parent, in time order. This level has `count` spans.
  void visitRoots(unsigned level, std::uint32_t count) {
    if (count >= kFanout) visitRoots(level + 1, count / kFanout);
    if (count % kFanout != 0 && !isDone()) visitSpans(level, count - count % kFanout, count);
  }

  void visitSpans(unsigned level, std::uint32_t from, std::uint32_t to) {
    ByteReader reader(rows_.spans(level, from, to));
    std::vector<Span> spans(to - from);
    for (Span& span : spans) span = readSpan(reader);
    for (std::uint32_t at = 0; at < spans.size() && !isDone();) {
      // An SQL query costs more than its rows, so neighbours have their children loaded together.
      std::uint32_t end = at;
      while (level > 0 && end < spans.size() && isCut(spans[end])) ++end;
      if (end > at) {
        visitSpans(level - 1, (from + at) * kFanout, (from + end) * kFanout);
        at = end;
      } else {
        visit(spans[at], from + at);
        ++at;
      }
    }
  }

  bool isCut(const Span& span) const {
    const auto next = std::upper_bound(cuts_.begin(), cuts_.end(), span.first);
    return next != cuts_.end() && *next <= span.last;
  }

  // A span that no cut goes through, or a chunk's.
  void visit(const Span& span, std::uint32_t ordinal) {
    if (span.index != nextIndex_) throw Unreadable("a span is out of place");
    nextIndex_ = span.index + span.count;
    moveTo(span.first);
    if (isDone() || span.last < cuts_.front()) return;
    const std::optional<Summary> summary = decodeSummary(span.summary);
    if (!summary) return leaveUnknown(span.last);
    if (span.first >= cuts_[at_] && span.last < cuts_[at_ + 1]) return add(*summary);
    chunk_.decode(rows_.chunk(ordinal));
    if (chunk_.index != span.index) throw Unreadable("a chunk is out of place");
    cutChunk();
  }

  void cutChunk() {
    for (const Chunk::Samples& samples : chunk_.samples) {
      const CodeRun& run = samples.run;
      const std::optional<Line> line = lineOf(samples.conversionId);
      cut(
          run.codes.size(), [&](std::size_t index) { return run.timeAt(index); },
          [&](std::size_t start, std::size_t end) {
            return line ? summaryOf(run, start, end, *line, withAreas_)
                        : summarizeCurve(samples, start, end);
          });
    }
    const std::span<const TimedValue> values = chunk_.values;
    cut(
        values.size(), [&](std::size_t index) { return values[index].time; },
        [&](std::size_t start, std::size_t end) {
          return summaryOf(values.subspan(start, end - start));
        });
  }

  Summary summarizeCurve(const Chunk::Samples& samples, std::size_t start, std::size_t end) {
    const CodeRun& run = samples.run;
    // Compare the junction by its bits, since one that is not measured is NaN.
    const CurveKey key{samples.conversionId, std::bit_cast<std::uint64_t>(samples.junction)};
    if (!curve_ || curve_->key != key || !scale(run, start, end, curve_->values)) {
      const Codes codes = run.codes.subspan(start, end - start);
      const CodeValues values = rows_.values(samples.conversionId, samples.junction, codes);
      curve_ = {key, values};
      if (!scale(run, start, end, values)) throw Unreadable("a value is no number");
    }
    return summaryOf(scaled_);
  }

  // Fills `scaled_`. False if the table lacks a code.
  bool scale(const CodeRun& run, std::size_t start, std::size_t end, CodeValues values) {
    scaled_.resize(end - start);
    for (std::size_t at = start; at < end; ++at) {
      const double value = values[values.size() / 2 + run.codes[at]];
      if (std::isnan(value)) return false;
      scaled_[at - start] = {run.timeAt(at), value};
    }
    return true;
  }

  // Shares `count` entries out among the pieces.
  void cut(std::size_t count, const auto& timeAt, const auto& summarize) {
    const auto firstFrom = [&](std::size_t low, Ticks time) {
      for (std::size_t high = count; low < high;) {
        const std::size_t middle = (low + high) / 2;
        if (timeAt(middle) < time) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    };
    for (std::size_t start = firstFrom(0, cuts_.front()); start < count;) {
      moveTo(timeAt(start));
      if (isDone()) return;
      const std::size_t end = firstFrom(start + 1, cuts_[at_ + 1]);
      add(summarize(start, end));
      start = end;
    }
  }

  std::optional<Line> lineOf(std::uint64_t conversionId) {
    if (conversionId != lineId_) line_ = rows_.line(conversionId);
    lineId_ = conversionId;
    return line_;
  }

  bool isDone() const { return at_ == pieces_.size(); }

  void moveTo(Ticks time) {
    while (!isDone() && time >= cuts_[at_ + 1]) ++at_;
  }

  void add(const Summary& summary) {
    auto& total = pieces_[at_].summary;
    if (total) {
      total->append(summary);
    } else {
      total = summary;
    }
  }

  // Marks as unknown the pieces from the present one up to the one that holds this time.
  void leaveUnknown(Ticks last) {
    for (std::size_t at = at_; at < pieces_.size() && cuts_[at] <= last; ++at) {
      pieces_[at].isKnown = false;
    }
  }

  ExtentRows& rows_;
  const std::span<const Ticks> cuts_;
  const bool withAreas_;
  std::vector<Piece> pieces_;
  // The piece that is being filled. All before it are complete.
  std::size_t at_ = 0;
  // The number of the entry that the next span must begin with, so that none is missed.
  std::uint64_t nextIndex_ = 0;
  Chunk chunk_;
  std::optional<std::uint64_t> lineId_;
  std::optional<Line> line_;
  std::optional<Curve> curve_;
  std::vector<TimedValue> scaled_;
};

}  // namespace

Piece summarizeChunk(ExtentRows& rows) {
  constexpr std::array kAllTime{std::numeric_limits<Ticks>::min(),
                                std::numeric_limits<Ticks>::max()};
  return Walk(rows, kAllTime, true).throughChunk().front();
}

std::vector<Piece> summarizePieces(ExtentRows& rows, const Extent& extent,
                                   std::span<const Ticks> cuts, bool withAreas) {
  return Walk(rows, cuts, withAreas).throughExtent(extent);
}

}  // namespace pci9111::history
