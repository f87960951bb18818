// The vector loops against the plain ones, and both against the format's own rules.
#include "history/kernels.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <random>
#include <string_view>
#include <vector>

#include "history/chunk.h"
#include "history/pack.h"
#include "history/unpack.h"

namespace pci9111::history {
namespace {

std::vector<std::uint8_t> randomBytes(std::mt19937& random, std::size_t count) {
  std::vector<std::uint8_t> bytes(count);
  for (auto& byte : bytes) byte = static_cast<std::uint8_t>(random());
  return bytes;
}

TEST(HistoryKernels, TheChecksumIsZlibs) {
  constexpr std::string_view kText = "The quick brown fox jumps over the lazy dog";
  const std::vector<std::uint8_t> text(kText.begin(), kText.end());
  EXPECT_EQ(crc32(text), 0x414FA339U);
  EXPECT_EQ(crc32(text, kPlainKernels), 0x414FA339U);

  std::mt19937 random(9111);
  for (std::size_t length = 0; length < 300; ++length) {
    const auto bytes = randomBytes(random, length);
    ASSERT_EQ(crc32(bytes), crc32(bytes, kPlainKernels)) << length << " bytes";
  }
}

TEST(HistoryKernels, CodesUnpackAsTheFormatSays) {
  // Order 2 and width 4, with the residuals 3, -1 and 0, and then a patch of 100 for the last.
  const std::vector<std::uint8_t> packed{2 * 32 + 4, 1, 0x16, 0x00, 2, 200, 0};
  std::vector<std::int16_t> codes(3);
  unpackCodes(packed, codes);
  EXPECT_EQ(codes, (std::vector<std::int16_t>{3, 2 * 3 - 1, 2 * 5 - 3 + 100}));
}

TEST(HistoryKernels, EveryWidthAndOrderUnpacksAlike) {
  std::mt19937 random(9111);
  for (unsigned head = 0; head < 4 * 32; ++head) {
    const unsigned width = head % 32;
    if (width > 16) continue;
    for (const std::size_t count : {3 * kGroup, 2 * kGroup + 1 + random() % 127}) {
      std::vector<std::uint8_t> packed;
      for (std::size_t start = 0; start < count; start += kGroup) {
        const auto residuals =
            randomBytes(random, (std::min(kGroup, count - start) * width + 7) / 8);
        packed.insert(packed.end(), {static_cast<std::uint8_t>(head), 0});
        packed.insert(packed.end(), residuals.begin(), residuals.end());
      }
      // With no room to spare, the sanitizer sees a load that goes past the end.
      packed.shrink_to_fit();
      std::vector<std::int16_t> fast(count);
      std::vector<std::int16_t> plain(count);
      unpackCodes(packed, fast);
      unpackCodes(packed, plain, kPlainKernels);
      ASSERT_EQ(fast, plain) << "order " << head / 32 << ", width " << width;
    }
  }
}

TEST(HistoryKernels, PackedCodesComeBackAndFitTheirRoom) {
  std::mt19937 random(9111);
  for (std::size_t count = 1; count < 400; ++count) {
    for (const unsigned levels : {1U, 9U, 30000U, 65536U}) {
      std::vector<std::int16_t> codes(count);
      for (auto& code : codes) {
        code = static_cast<std::int16_t>(random() % 20 == 0 ? random() : random() % levels);
      }
      std::vector<std::uint8_t> packed(mostPackedBytes(count));
      packed.resize(packCodes(codes, packed));
      std::vector<std::int16_t> unpacked(count);
      unpackCodes(packed, unpacked);
      ASSERT_EQ(unpacked, codes);
    }
  }
}

TEST(HistoryKernels, SumsAndSearchesAgree) {
  std::mt19937 random(9111);
  for (std::size_t count = 1; count < 200; ++count) {
    for (const unsigned levels : {1U, 3U, 65536U}) {
      std::vector<std::int16_t> codes(count);
      for (auto& code : codes) code = static_cast<std::int16_t>(random() % levels + 32767);
      ASSERT_EQ(kernels().sum(codes), kPlainKernels.sum(codes));
      const std::int16_t wanted = codes[random() % count];
      ASSERT_EQ(kernels().find(codes, wanted), kPlainKernels.find(codes, wanted));
    }
  }
}

TEST(HistoryKernels, NoSumOverflowsAtTheEndsOfTheRange) {
  constexpr std::int64_t kCount = kMostCodes;
  for (const std::int16_t code : {std::int16_t{-32768}, std::int16_t{32767}}) {
    const std::vector<std::int16_t> codes(kMostCodes, code);
    const CodeSums expected{code, code, kCount * code, kCount * code * code, 0};
    EXPECT_EQ(kernels().sum(codes), expected);
    EXPECT_EQ(kernels().find(codes, code), (Occurrences{0, kCount}));
  }
}

// Returns whether it could be read.
bool decodeWithValidChecksum(std::vector<std::uint8_t> row) {
  const std::uint32_t checksum = crc32(Bytes(row).subspan(4));
  std::memcpy(row.data(), &checksum, sizeof checksum);
  try {
    Chunk chunk;
    chunk.decode(row);
    for (const auto& [run, conversionId, junction] : chunk.samples) {
      summaryOf(run, 0, run.codes.size(), {1, 0, -32768, 32767}, true);
    }
    if (!chunk.values.empty()) summaryOf(chunk.values);
    return true;
  } catch (const Unreadable&) {
    return false;
  }
}

TEST(HistoryChunk, AnyBytesAreReadOrRefusedWithinTheirBounds) {
  std::mt19937 random(9111);
  // 130 codes in two groups of width 2, and one run of them with an origin, a period and a
  // position.
  std::vector<std::uint8_t> samples{0, 0, 0, 0, 7, 130, 1, 37, 32 + 2, 0};
  samples.resize(samples.size() + 32, 0x55);
  samples.insert(samples.end(), {2, 0, 0x0F, 1, 4 | 8 | 16, 130, 1, 9, 0, 0, 0, 0, 0, 0, 0});
  samples.insert(samples.end(), {0, 0, 0, 0, 0, 0, 0x59, 0x40, 0, 16});
  // Two values, 1.0 and then 1.5.
  const std::vector<std::uint8_t> values{0, 0, 0, 0, 7, 0, 1,    1,    2,    9, 0,    0,
                                         0, 0, 0, 0, 0, 0, 0x62, 0xF0, 0x3F, 8, 0x61, 0x08};
  for (const auto& valid : {samples, values}) {
    ASSERT_TRUE(decodeWithValidChecksum(valid));
    for (std::size_t length = 4; length < valid.size(); ++length) {
      EXPECT_FALSE(decodeWithValidChecksum({valid.data(), valid.data() + length}));
    }
    for (int round = 0; round < 3000; ++round) {
      auto row = valid;
      for (int left = 1 + round % 4; left > 0; --left) row[random() % row.size()] = random() & 255;
      decodeWithValidChecksum(row);
    }
  }
}

}  // namespace
}  // namespace pci9111::history
