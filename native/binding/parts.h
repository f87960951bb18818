// How the simulator and the back ends join the addon.
//
// A part adds its own functions to the addon's exports:
//
//   const AddonPart kPciPart{[](Napi::Env env, Napi::Object exports) {
//     exports.Set("pciSource", Napi::Function::New(env, pciSource));
//   }};
//
// One of them returns a source, made by busSource() or cardSource(), which the server passes to
// openCard(). Making a source touches nothing. Its opener runs at each openCard(), on that card's
// own thread, so it must not use Node-API; a CardError that it throws rejects the call. A card
// that has failed is closed, then opened again from the same source.
#pragma once

#include <napi.h>

#include <functional>
#include <memory>
#include <string>

#include "card/card.h"
#include "card/register_bus.h"

namespace pci9111::binding {

struct AddonPart {
  using Init = void (*)(Napi::Env env, Napi::Object exports);
  explicit AddonPart(Init init) noexcept;
};

using BusOpener = std::function<std::unique_ptr<RegisterBus>()>;

// A source whose card is the register driver on this bus. `backend` names it in refusals.
Napi::Value busSource(Napi::Env env, std::string backend, BusOpener open);

// A source that brings a Card of its own.
Napi::Value cardSource(Napi::Env env, CardOpener open);

// The opener inside a source. Throws a TypeError for any other value.
CardOpener openerOf(const Napi::Value& source);

// An Error whose `code` is the matching RefusalCode.
Napi::Error toJsError(Napi::Env env, const CardError& error);

}  // namespace pci9111::binding
