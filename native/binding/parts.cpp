#include "binding/parts.h"

#include <utility>
#include <vector>

#include "acquisition/names.h"
#include "card/register_card.h"

namespace pci9111::binding {
namespace {

constexpr napi_type_tag kSourceTag{0x9111'144A'5C0F'4D21, 0xA7B3'6E58'C4D9'02F1};

std::vector<AddonPart::Init>& parts() {
  static std::vector<AddonPart::Init> all;
  return all;
}

Napi::Object initAddon(Napi::Env env, Napi::Object exports) {
  for (const auto init : parts()) init(env, exports);
  return exports;
}

}  // namespace

AddonPart::AddonPart(Init init) noexcept { parts().push_back(init); }

Napi::Value busSource(Napi::Env env, std::string backend, BusOpener open) {
  return cardSource(env, [backend = std::move(backend), open = std::move(open)]() {
    return std::make_unique<RegisterCard>(open(), backend);
  });
}

Napi::Value cardSource(Napi::Env env, CardOpener open) {
  auto source = Napi::External<CardOpener>::New(env, new CardOpener(std::move(open)),
                                                [](Napi::Env, CardOpener* held) { delete held; });
  source.TypeTag(&kSourceTag);
  return source;
}

CardOpener openerOf(const Napi::Value& source) {
  if (!source.IsExternal() || !source.As<Napi::External<CardOpener>>().CheckTypeTag(&kSourceTag)) {
    throw Napi::TypeError::New(source.Env(), "Expected a card source.");
  }
  return *source.As<Napi::External<CardOpener>>().Data();
}

Napi::Error toJsError(Napi::Env env, const CardError& error) {
  auto result = Napi::Error::New(env, error.what());
  result.Set("code", nameOf(error.code()));
  return result;
}

NODE_API_MODULE(pci9111, initAddon)

}  // namespace pci9111::binding
