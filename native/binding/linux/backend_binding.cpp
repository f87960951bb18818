// Sources for real cards. server/device/backends/linux finds the card and gives the arguments.
#include "backends/comedi_card.h"
#include "backends/pci_bus.h"
#include "binding/parts.h"

namespace pci9111::binding {
namespace {

std::string text(const Napi::Object& object, const char* key) {
  return object.Get(key).As<Napi::String>();
}

template <typename Number>
Number number(const Napi::Object& object, const char* key) {
  return static_cast<Number>(object.Get(key).As<Napi::Number>().Uint32Value());
}

backends::Ports portsOf(const Napi::Object& card) {
  return {number<std::uint16_t>(card, "bridgePort"), number<std::uint16_t>(card, "cardPort")};
}

Napi::Value mayUsePorts(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), backends::mayUsePorts(portsOf(info[0].As<Napi::Object>())));
}

Napi::Value pciSource(const Napi::CallbackInfo& info) {
  const auto card = info[0].As<Napi::Object>();
  backends::PciLocation location{text(card, "folder"), number<std::uint8_t>(card, "revision"), {}};
  if (text(card, "access") == "ports") location.ports = portsOf(card);
  location.canReadBridge = card.Get("canReadBridge").As<Napi::Boolean>();
  return busSource(info.Env(), "pci", [location] { return backends::openPciBus(location); });
}

Napi::Value comediSource(const Napi::CallbackInfo& info) {
  const auto card = info[0].As<Napi::Object>();
  const backends::ComediLocation location{text(card, "comediDevice"), text(card, "folder"),
                                          number<std::uint8_t>(card, "revision")};
  return cardSource(info.Env(), [location] { return backends::openComediCard(location); });
}

const AddonPart kBackendPart{[](Napi::Env env, Napi::Object exports) {
  exports.Set("mayUsePorts", Napi::Function::New(env, mayUsePorts));
  exports.Set("pciSource", Napi::Function::New(env, pciSource));
  exports.Set("comediSource", Napi::Function::New(env, comediSource));
}};

}  // namespace
}  // namespace pci9111::binding
