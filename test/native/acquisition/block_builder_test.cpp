#include "acquisition/block_builder.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

namespace pci9111 {
namespace {

TEST(BlockBuilder, NumbersAndTimesConversionsPast32Bits) {
#ifdef __SANITIZE_THREAD__
  GTEST_SKIP() << "It has one thread, and copies 8 GB.";
#endif
  constexpr Nanos kPeriod{10'000};
  constexpr std::int64_t kBlock = 30'000;
  const RunSettings settings{.lastInput = 2};
  const Instant start{std::chrono::seconds{1}};
  BlockBuilder builder(settings, {.period = kPeriod, .firstConversion = {start}}, start);
  const std::vector<std::int16_t> codes(kBlock);

  for (std::int64_t index = 0; index < (std::int64_t{1} << 32) + 2 * kBlock; index += kBlock) {
    const Instant now = start + kPeriod * (index + kBlock);
    builder.add(codes, 0, {.emptyAt = now}, now);
    const BlockEvent header = builder.header(1);
    if (header.firstIndex != static_cast<std::uint64_t>(index) ||
        settings.inputAt(header.firstIndex) != 0 ||
        std::chrono::abs(header.first.at - (start + kPeriod * index)) > kPeriod) {
      FAIL() << "The block at conversion " << index << " has another number, input or time.";
    }
    builder.markSent();
  }
}

}  // namespace
}  // namespace pci9111
