#include "history/summary.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace pci9111::history {
namespace {

// Some entries are Good, and all are.
constexpr std::uint8_t kAllGoodFlags = 1 | 4;
// The first, the last and the worst.
using Qualities = std::array<std::uint32_t, 3>;

template <int kSign>
void takeExtreme(Extreme& kept, const Extreme& later) {
  if (later.first.value == kept.first.value) {
    kept.count += later.count;
  } else if (kSign * later.first.value > kSign * kept.first.value) {
    kept = later;
  }
}

// Adds the leg from the summary's last entry to the next.
void addLeg(Summary& summary, const TimedValue& next) {
  const double from = summary.last.value;
  const double width = ticksBetween(summary.last.time, next.time);
  summary.transitions += from != next.value ? 1 : 0;
  summary.zeroDuration += from == 0 ? width : 0;
  summary.steppedArea += from * width;
  summary.slopedArea += (from + next.value) / 2 * width;
}

}  // namespace

void Summary::append(const Summary& later) {
  addLeg(*this, later.first);
  const double total = count + later.count;
  const double shift = later.mean - mean;
  mean += shift * later.count / total;
  squares += later.squares + shift * shift * count * later.count / total;
  count = total;
  last = later.last;
  takeExtreme<-1>(min, later.min);
  takeExtreme<1>(max, later.max);
  transitions += later.transitions;
  zeroDuration += later.zeroDuration;
  steppedArea += later.steppedArea;
  slopedArea += later.slopedArea;
}

Summary summaryOf(std::span<const TimedValue> entries) {
  const TimedValue first = entries.front();
  Summary summary{.first = first, .last = first, .min = {first}, .max = {first}};
  // Sums are taken around the first value, which keeps a small variance on a large level exact.
  double sum = 0;
  double sumOfSquares = 0;
  for (const TimedValue& entry : entries.subspan(1)) {
    addLeg(summary, entry);
    summary.last = entry;
    takeExtreme<-1>(summary.min, {entry});
    takeExtreme<1>(summary.max, {entry});
    sum += entry.value - first.value;
    sumOfSquares += (entry.value - first.value) * (entry.value - first.value);
  }
  summary.count = static_cast<double>(entries.size());
  summary.mean = first.value + sum / summary.count;
  summary.squares = std::max(0.0, sumOfSquares - sum * sum / summary.count);
  return summary;
}

std::optional<Summary> decodeSummary(Bytes stored) {
  if (stored.size() != kSummaryBytes || stored[0] != kAllGoodFlags) return std::nullopt;
  ByteReader reader(stored.subspan(1));
  const auto origin = reader.fixed<Ticks>();
  if (reader.fixed<Qualities>() != Qualities{}) return std::nullopt;
  const auto number = [&] { return reader.fixed<double>(); };
  const auto point = [&] { return TimedValue{after(origin, wholeTicks(number())), number()}; };
  return Summary{
      .first = {origin, number()},
      .last = point(),
      .count = number(),
      .min = {point(), number()},
      .max = {point(), number()},
      .mean = number(),
      .squares = number(),
      .transitions = number(),
      .zeroDuration = number(),
      .steppedArea = number(),
      .slopedArea = number(),
  };
}

void encodeSummary(const Summary& summary, std::span<std::uint8_t, kSummaryBytes> into) {
  std::uint8_t* next = into.data();
  const auto put = [&](const auto&... fields) {
    ((std::memcpy(next, &fields, sizeof fields), next += sizeof fields), ...);
  };
  const auto putPoint = [&](const TimedValue& point) {
    put(ticksBetween(summary.first.time, point.time), point.value);
  };
  put(kAllGoodFlags, summary.first.time, Qualities{}, summary.first.value);
  putPoint(summary.last);
  put(summary.count);
  for (const Extreme& extreme : {summary.min, summary.max}) {
    putPoint(extreme.first);
    put(extreme.count);
  }
  put(summary.mean, summary.squares, summary.transitions);
  put(summary.zeroDuration, summary.steppedArea, summary.slopedArea);
}

}  // namespace pci9111::history
