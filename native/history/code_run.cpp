#include "history/code_run.h"

#include <cmath>
#include <limits>

namespace pci9111::history {
namespace {

// Two samples at a time, with the instructions that every processor has.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

// The rule of CodeRun::timeAt, without floor(), for which older processors have no instruction.
Pair offsetsOf(Pair conversions, double period) {
  constexpr double kRoundsToWhole = 0x1.8p52;
  const Pair exact = conversions * period + 0.5;
  const Pair nearest = exact + kRoundsToWhole - kRoundsToWhole;
  return nearest > exact ? nearest - 1 : nearest;
}

void measureAreas(Summary& summary, const CodeRun& run, std::size_t start, std::size_t end,
                  const Line& line) {
  const double duration = ticksBetween(summary.first.time, summary.last.time);
  if (duration == 0) return;
  const double zeroCode = std::round(-line.offset / line.slope);
  Pair byStart{};
  Pair byEnd{};
  Pair atZero{};
  const auto addLegs = [&](Pair from, Pair to, Pair widths) {
    byStart += from * widths;
    byEnd += to * widths;
    atZero += from == zeroCode ? widths : 0;
  };
  const auto codeAt = [&](std::size_t index) -> double { return run.codes[index]; };
  Pair conversions = run.first + (static_cast<double>(start) + Pair{-1, 0}) * run.stride;
  Pair offsets = offsetsOf(conversions, run.period);
  std::size_t at = start;
  for (; at + 2 < end; at += 2) {
    conversions += 2 * run.stride;
    const Pair next = offsetsOf(conversions, run.period);
    const Pair widths = next - Pair{offsets[1], next[0]};
    addLegs(Pair{codeAt(at), codeAt(at + 1)}, Pair{codeAt(at + 1), codeAt(at + 2)}, widths);
    offsets = next;
  }
  const double lastWidth = ticksBetween(run.timeAt(at), summary.last.time);
  addLegs(Pair{codeAt(at)}, Pair{codeAt(end - 1)}, Pair{lastWidth});

  // Scale the mean code, so that a steady signal gives exactly its own value.
  const double stepped = byStart[0] + byStart[1];
  const double sloped = (stepped + byEnd[0] + byEnd[1]) / 2;
  summary.steppedArea = line.at(stepped / duration) * duration;
  summary.slopedArea = line.at(sloped / duration) * duration;
  summary.zeroDuration = line.at(zeroCode) == 0 ? atZero[0] + atZero[1] : 0;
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
