#include "history/code_run.h"

#include <cmath>
#include <limits>
#include <utility>

namespace pci9111::history {
namespace {

void measureAreas(Summary& summary, const CodeRun& run, std::size_t start, std::size_t end,
                  const Line& line) {
  const double zeroCode = std::round(-line.offset / line.slope);
  const bool hasZero = line.at(zeroCode) == 0;
  double stepped = 0;
  double sloped = 0;
  double atZero = 0;
  Ticks time = summary.first.time;
  for (std::size_t index = start + 1; index < end; ++index) {
    const double from = run.codes[index - 1];
    const Ticks next = run.timeAt(index);
    const double width = ticksBetween(std::exchange(time, next), next);
    stepped += from * width;
    sloped += (from + run.codes[index]) * width;
    atZero += from == zeroCode ? width : 0;
  }
  const double duration = ticksBetween(summary.first.time, summary.last.time);
  if (duration == 0) return;
  // By way of the mean code, so that a steady signal gives exactly its own value.
  summary.steppedArea = line.at(stepped / duration) * duration;
  summary.slopedArea = line.at(sloped / 2 / duration) * duration;
  summary.zeroDuration = hasZero ? atZero : 0;
}

}  // namespace

Summary summaryOf(const CodeRun& run, std::size_t start, std::size_t end, const Line& line,
                  bool withAreas) {
  const Codes codes = run.codes.subspan(start, end - start);
  const CodeSums sums = kernels().sum(codes);
  if (sums.min < line.firstGoodCode || sums.max > line.lastGoodCode) {
    throw Unreadable("a sample is not Good");
  }
  const auto sampleAt = [&](std::size_t index) {
    return TimedValue{run.timeAt(start + index), line.at(codes[index])};
  };
  const auto extremeOf = [&](std::int16_t code) {
    const Occurrences found = kernels().find(codes, code);
    return Extreme{sampleAt(found.first), static_cast<double>(found.count)};
  };
  const auto count = static_cast<double>(codes.size());
  // In whole numbers, so that nothing cancels.
  const std::int64_t spread = std::ssize(codes) * sums.sumOfSquares - sums.sum * sums.sum;
  Summary summary{
      .first = sampleAt(0),
      .last = sampleAt(codes.size() - 1),
      .count = count,
      .min = extremeOf(line.slope > 0 ? sums.min : sums.max),
      .max = extremeOf(line.slope > 0 ? sums.max : sums.min),
      .mean = line.at(static_cast<double>(sums.sum) / count),
      .squares = static_cast<double>(spread) / count * line.slope * line.slope,
      .transitions = static_cast<double>(sums.changes),
  };
  if (withAreas) {
    measureAreas(summary, run, start, end, line);
  } else {
    summary.zeroDuration = std::numeric_limits<double>::quiet_NaN();
    summary.steppedArea = summary.slopedArea = summary.zeroDuration;
  }
  return summary;
}

}  // namespace pci9111::history
