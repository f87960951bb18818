#include "history/chunk.h"

#include <bit>
#include <cmath>
#include <cstring>

#include "history/kernels.h"
#include "history/unpack.h"

namespace pci9111::history {
namespace {

// The flags of a run.
constexpr unsigned kKindMask = 3;
constexpr unsigned kSamplesKind = 0;
constexpr unsigned kValuesKind = 1;
constexpr unsigned kHasOrigin = 4;
constexpr unsigned kHasPeriod = 8;
constexpr unsigned kHasPosition = 16;
constexpr unsigned kHasConversion = 32;
constexpr unsigned kHasJunction = 64;

// In the control byte of a value.
constexpr unsigned kNewQuality = 0x80;

// The next `length` bytes, up to 8, as a number.
std::uint64_t takeBytes(ByteReader& reader, unsigned length) {
  std::uint64_t bits = 0;
  const Bytes rest = reader.rest();
  reader.take(length);
  if (length == 0) return 0;
  // A copy of a fixed size is one instruction.
  if (rest.size() >= sizeof bits) {
    std::memcpy(&bits, rest.data(), sizeof bits);
  } else {
    std::memcpy(&bits, rest.data(), length);
  }
  return bits & (~std::uint64_t{0} >> (64 - 8 * length));
}

}  // namespace

void checkRow(Bytes row) {
  ByteReader reader(row);
  const auto checksum = reader.fixed<std::uint32_t>();
  if (checksum != crc32(reader.rest())) throw Unreadable("a checksum does not match");
}

void Chunk::decode(Bytes stored) {
  checkRow(stored);
  ByteReader reader(stored.subspan(sizeof(std::uint32_t)));
  index = reader.unsignedNumber();
  const std::uint64_t codeCount = reader.unsignedNumber();
  if (codeCount > kMostCodes) throw Unreadable("a chunk is too long");
  codes_.resize(codeCount);
  if (codeCount > 0) unpackCodes(reader.blob(), codes_);

  samples.clear();
  values.clear();
  Codes unclaimed = codes_;
  for (std::uint64_t left = reader.unsignedNumber(); left > 0; --left) {
    const unsigned flags = reader.byte();
    if ((flags & kKindMask) == kSamplesKind && values.empty()) {
      readSamples(reader, flags, unclaimed);
    } else if ((flags & kKindMask) == kValuesKind && samples.empty()) {
      readValues(reader);
    } else {
      throw Unreadable("a chunk holds another kind of run");
    }
  }
}

void Chunk::readSamples(ByteReader& reader, unsigned flags, Codes& unclaimed) {
  const std::uint64_t count = reader.unsignedNumber();
  if (count == 0 || count > unclaimed.size()) throw Unreadable("a run has no codes");
  const Codes codes = unclaimed.first(count);
  unclaimed = unclaimed.subspan(count);
  if (flags == kSamplesKind && !samples.empty()) {
    // Nothing has changed, so the run before goes on.
    Codes& earlier = samples.back().run.codes;
    earlier = {earlier.data(), earlier.size() + count};
    return;
  }
  auto [run, conversionId, junction] = samples.empty() ? Samples{} : samples.back();
  run.first += static_cast<double>(run.codes.size()) * run.stride;
  run.codes = codes;
  if ((flags & kHasOrigin) != 0) run.origin = reader.fixed<Ticks>();
  if ((flags & kHasPeriod) != 0) run.period = reader.fixed<double>();
  if ((flags & kHasPosition) != 0) {
    run.first = static_cast<double>(reader.signedNumber());
    run.stride = static_cast<double>(reader.unsignedNumber());
  }
  if ((flags & kHasConversion) != 0) conversionId = reader.unsignedNumber();
  if ((flags & kHasJunction) != 0) junction = reader.fixed<double>();
  samples.push_back({run, conversionId, junction});
}

void Chunk::readValues(ByteReader& reader) {
  const std::uint64_t count = reader.unsignedNumber();
  if (count > reader.rest().size()) throw Unreadable("a row is cut short");
  auto time = reader.fixed<Ticks>();
  std::int64_t step = 0;
  std::uint64_t bits = 0;
  values.resize(values.size() + count);
  for (TimedValue& entry : std::span(values).last(count)) {
    step = after(step, reader.signedNumber());
    time = after(time, step);
    const unsigned control = reader.byte();
    const unsigned low = (control >> 4) & 7;
    const unsigned length = control & 15;
    if ((control & kNewQuality) != 0 || low + length > 8) throw Unreadable("a value is not Good");
    bits ^= takeBytes(reader, length) << 8 * low;
    entry = {time, std::bit_cast<double>(bits)};
    if (!std::isfinite(entry.value)) throw Unreadable("a value is no number");
  }
}

}  // namespace pci9111::history
