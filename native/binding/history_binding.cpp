// The addon's part for history. server/history/format/native.ts states its types.
#include <napi.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "binding/parts.h"
#include "history/pack.h"
#include "history/pieces.h"
#include "history/raw_values.h"
#include "history/unpack.h"

namespace pci9111::binding {
namespace {

// The first byte of a piece that has no summary. In a summary it holds the flags.
constexpr std::uint8_t kEmptyPiece = 0;
constexpr std::uint8_t kUnknownPiece = 0x80;

template <typename Element>
std::span<Element> elementsOf(const Napi::Value& array, napi_typedarray_type expected) {
  napi_typedarray_type type{};
  std::size_t length = 0;
  void* data = nullptr;
  const auto status =
      napi_get_typedarray_info(array.Env(), array, &type, &length, &data, nullptr, nullptr);
  if (status != napi_ok || type != expected) {
    throw Napi::TypeError::New(array.Env(), "Expected another kind of typed array.");
  }
  return {static_cast<Element*>(data), length};
}

double numberIn(const Napi::Value& object, const char* name) {
  return object.As<Napi::Object>().Get(name).As<Napi::Number>().DoubleValue();
}

class JsExtentRows final : public history::ExtentRows {
 public:
  explicit JsExtentRows(const Napi::Object& rows)
      : env_(rows.Env()),
        spans_(rows.Get("spans").As<Napi::Function>()),
        chunk_(rows.Get("chunk").As<Napi::Function>()),
        line_(rows.Get("line").As<Napi::Function>()),
        values_(rows.Get("values").As<Napi::Function>()) {}

  history::Bytes spans(unsigned level, std::uint32_t from, std::uint32_t to) override {
    return bytesOf(spans_.Call({number(level), number(from), number(to)}));
  }

  history::Bytes chunk(std::uint32_t ordinal) override {
    return bytesOf(chunk_.Call({number(ordinal)}));
  }

  std::optional<history::Line> line(std::uint64_t conversionId) override {
    const Napi::Value result = line_.Call({number(static_cast<double>(conversionId))});
    if (!result.IsObject()) return std::nullopt;
    return history::Line{numberIn(result, "slope"), numberIn(result, "offset"),
                         numberIn(result, "firstGoodCode"), numberIn(result, "lastGoodCode")};
  }

  history::CodeValues values(std::uint64_t conversionId, double junction,
                             history::Codes codes) override {
    auto copy = Napi::Int16Array::New(env_, codes.size());
    std::ranges::copy(codes, copy.Data());
    const Napi::Value table =
        values_.Call({number(static_cast<double>(conversionId)), number(junction), copy});
    if (!table.IsTypedArray()) throw history::Unreadable("a sample is not Good");
    const auto values = elementsOf<const double>(table, napi_float64_array);
    if (values.size() != history::CodeValues::extent) {
      throw Napi::RangeError::New(env_, "Expected a value for each code.");
    }
    return history::CodeValues(values);
  }

 private:
  Napi::Value number(double value) const { return Napi::Number::New(env_, value); }

  // A damaged row may hold a value of any type.
  static history::Bytes bytesOf(const Napi::Value& row) {
    if (!row.IsTypedArray()) throw history::Unreadable("a row is missing");
    return elementsOf<const std::uint8_t>(row, napi_uint8_array);
  }

  Napi::Env env_;
  Napi::Function spans_;
  Napi::Function chunk_;
  Napi::Function line_;
  Napi::Function values_;
};

Napi::Value packCodes(const Napi::CallbackInfo& info) {
  const auto codes = elementsOf<const std::int16_t>(info[0], napi_int16_array);
  const auto packed = elementsOf<std::uint8_t>(info[1], napi_uint8_array);
  if (packed.size() < history::mostPackedBytes(codes.size())) {
    throw Napi::RangeError::New(info.Env(), "Expected more room for the packed codes.");
  }
  return Napi::Number::New(info.Env(), static_cast<double>(history::packCodes(codes, packed)));
}

Napi::Value unpackCodes(const Napi::CallbackInfo& info) {
  try {
    history::unpackCodes(elementsOf<const std::uint8_t>(info[0], napi_uint8_array),
                         elementsOf<std::int16_t>(info[1], napi_int16_array));
    return Napi::Boolean::New(info.Env(), true);
  } catch (const history::Unreadable&) {
    return Napi::Boolean::New(info.Env(), false);
  }
}

Napi::Uint8Array encodePieces(Napi::Env env, const std::vector<history::Piece>& pieces) {
  auto result = Napi::Uint8Array::New(env, pieces.size() * history::kSummaryBytes);
  std::span<std::uint8_t> rest(result.Data(), result.ByteLength());
  for (const history::Piece& piece : pieces) {
    if (piece.isKnown && piece.summary) {
      encodeSummary(*piece.summary, rest.first<history::kSummaryBytes>());
    } else {
      rest[0] = piece.isKnown ? kEmptyPiece : kUnknownPiece;
    }
    rest = rest.subspan(history::kSummaryBytes);
  }
  return result;
}

Napi::Uint8Array summarizePieces(const Napi::CallbackInfo& info) {
  JsExtentRows rows(info[0].As<Napi::Object>());
  const auto cuts = elementsOf<const history::Ticks>(info[2], napi_bigint64_array);
  if (cuts.size() < 2) throw Napi::RangeError::New(info.Env(), "Expected two cuts or more.");
  const history::Extent extent{static_cast<std::uint64_t>(numberIn(info[1], "index")),
                               static_cast<std::uint32_t>(numberIn(info[1], "chunks"))};
  const auto pieces = history::summarizePieces(rows, extent, cuts, info[3].As<Napi::Boolean>());
  return encodePieces(info.Env(), pieces);
}

Napi::Uint8Array summarizeChunk(const Napi::CallbackInfo& info) {
  JsExtentRows rows(info[0].As<Napi::Object>());
  return encodePieces(info.Env(), {history::summarizeChunk(rows)});
}

// The `count` elements from `start` of a typed array.
template <typename Element>
std::span<Element> partOf(const Napi::Value& array, napi_typedarray_type expected,
                          std::size_t start, std::size_t count) {
  const auto all = elementsOf<Element>(array, expected);
  if (start > all.size() || count > all.size() - start) {
    throw Napi::RangeError::New(array.Env(), "Expected a longer typed array.");
  }
  return all.subspan(start, count);
}

Napi::Value fillColumns(const Napi::CallbackInfo& info) {
  const auto codes = elementsOf<const std::int16_t>(info[0], napi_int16_array);
  const auto terms = partOf<const double>(info[1], napi_float64_array, 0, 8);
  const history::CodeRun run{
      .period = terms[1], .first = terms[2], .stride = terms[3], .codes = codes};
  const history::Line line{terms[4], terms[5], terms[6], terms[7]};
  const std::size_t at = info[4].As<Napi::Number>().Uint32Value();
  const auto offsets = partOf<double>(info[2], napi_float64_array, at, codes.size());
  const auto values = partOf<double>(info[3], napi_float64_array, at, codes.size());
  return Napi::Boolean::New(info.Env(), history::fillColumns(run, terms[0], line, offsets, values));
}

Napi::Value encodeGoodDoubles(const Napi::CallbackInfo& info) {
  const auto run = info[0].As<Napi::Object>();
  const std::size_t count = info[1].As<Napi::Number>().Uint32Value();
  const auto origin = info[2].As<Napi::Object>();
  const auto word = [&](const char* name) -> std::uint64_t {
    return origin.Get(name).As<Napi::Number>().Uint32Value();
  };
  const history::Entries entries{
      .origin = word("high") << 32 | word("low"),
      .offsets = partOf<const double>(run.Get("offsets"), napi_float64_array, 0, count),
      .values = partOf<const double>(run.Get("values"), napi_float64_array, 0, count),
      .qualities = partOf<const std::uint32_t>(run.Get("qualities"), napi_uint32_array, 0, count),
  };
  const auto target = elementsOf<std::uint8_t>(info[3], napi_uint8_array);
  const std::size_t written = history::encodeGoodDoubles(entries, target);
  return Napi::Number::New(info.Env(), static_cast<double>(written));
}

const AddonPart kHistoryPart{[](Napi::Env env, Napi::Object exports) {
  exports.Set("packCodes", Napi::Function::New(env, packCodes));
  exports.Set("summarizeChunk", Napi::Function::New(env, summarizeChunk));
  exports.Set("unpackCodes", Napi::Function::New(env, unpackCodes));
  exports.Set("summarizePieces", Napi::Function::New(env, summarizePieces));
  exports.Set("fillColumns", Napi::Function::New(env, fillColumns));
  exports.Set("encodeGoodDoubles", Napi::Function::New(env, encodeGoodDoubles));
}};

}  // namespace
}  // namespace pci9111::binding
