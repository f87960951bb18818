// Cards through ADLINK's library. server/device/backends/dask finds it and gives the arguments.
#include <system_error>

#include "binding/parts.h"
#include "card/system_timebase.h"
#include "dask/dask_card.h"
#include "dask/survey.h"

namespace pci9111::binding {
namespace {

struct DaskArguments {
  std::string library;
  dask::Location location;
};

DaskArguments daskArgumentsFrom(const Napi::Value& value) {
  const auto card = value.As<Napi::Object>();
  const auto textAt = [&card](const char* key) {
    return card.Get(key).As<Napi::String>().Utf8Value();
  };
  return {textAt("library"),
          {.model = textAt("model") == "DG" ? Model::DG : Model::HR,
           .index = card.Get("index").As<Napi::Number>().Int32Value(),
           .lock = textAt("lock")}};
}

Napi::Value daskSource(const Napi::CallbackInfo& info) {
  return cardSource(info.Env(), [card = daskArgumentsFrom(info[0])] {
    return dask::openDaskCard(dask::loadLibrary(card.library), card.location,
                              std::make_shared<SystemTimebase<>>());
  });
}

void checkDaskLibrary(const Napi::CallbackInfo& info) {
  try {
    dask::loadLibrary(info[0].As<Napi::String>());
  } catch (const CardError& error) {
    throw toJsError(info.Env(), error);
  }
}

Napi::Value surveyDaskCard(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const DaskArguments card = daskArgumentsFrom(info[0]);
  auto result = Napi::Object::New(env);
  try {
    const dask::Survey survey = dask::surveyCard(dask::loadLibrary(card.library), card.location);
    result.Set("found", true);
    result.Set("basePort", static_cast<double>(survey.basePort));
    result.Set("reservedKibibytes", static_cast<double>(survey.reservedKibibytes));
    result.Set("neededKibibytes", static_cast<double>(survey.neededKibibytes));
    result.Set("guessedModel", env.Null());
    if (survey.guessedModel) {
      result.Set("guessedModel", survey.guessedModel == Model::DG ? "DG" : "HR");
    }
  } catch (const dask::NotRegistered& error) {
    result.Set("found", false);
    result.Set("why", error.what());
  } catch (const CardError& error) {
    throw toJsError(env, error);
  } catch (const std::system_error& error) {
    throw toJsError(env, {ErrorCode::DeviceFailure, error.what()});
  }
  return result;
}

const AddonPart kDaskPart{[](Napi::Env env, Napi::Object exports) {
  exports.Set("daskSource", Napi::Function::New(env, daskSource));
  exports.Set("checkDaskLibrary", Napi::Function::New(env, checkDaskLibrary));
  exports.Set("surveyDaskCard", Napi::Function::New(env, surveyDaskCard));
}};

}  // namespace
}  // namespace pci9111::binding
