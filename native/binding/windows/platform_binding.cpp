// What server/platform/windows needs of Windows and cannot get from Node.
#include <chrono>
#include <stdexcept>

#include "binding/parts.h"
#include "platform/time.h"
#include "platform/windows/access_list.h"
#include "platform/windows/background_output.h"
#include "platform/windows/win32.h"
// It needs the types of the header above.
#include <mmsystem.h>

namespace pci9111::binding {
namespace {

// From 1601, where Windows counts from, to 1970.
constexpr std::chrono::seconds kUnixEpoch{11'644'473'600};

Napi::Value dateMs(const Napi::CallbackInfo& info) {
  FILETIME time{};
  GetSystemTimePreciseAsFileTime(&time);
  const ULARGE_INTEGER ticks{{time.dwLowDateTime, time.dwHighDateTime}};
  const auto date = std::chrono::milliseconds(ticks.QuadPart / 10'000) - kUnixEpoch;
  return Napi::Number::New(info.Env(), static_cast<double>(date.count()));
}

Napi::Value suspendedMs(const Napi::CallbackInfo& info) {
  const std::chrono::duration<double, std::milli> time = platform::timeSuspended();
  return Napi::Number::New(info.Env(), time.count());
}

Napi::Value useFineTimers(const Napi::CallbackInfo& info) {
  timeBeginPeriod(1);
  return info.Env().Undefined();
}

std::string textAt(const Napi::CallbackInfo& info, std::size_t index) {
  return info[index].As<Napi::String>();
}

Napi::Value isOpenToUsers(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), platform::isOpenToUsers(textAt(info, 0)));
}

Napi::Value closeToUsers(const Napi::CallbackInfo& info) {
  platform::closeToUsers(textAt(info, 0), textAt(info, 1));
  return info.Env().Undefined();
}

Napi::Value writeInBackground(const Napi::CallbackInfo& info) {
  platform::writeInBackground(info[0].As<Napi::Number>(), textAt(info, 1));
  return info.Env().Undefined();
}

Napi::Value isWritingInBackground(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(),
                            platform::isWritingInBackground(info[0].As<Napi::Number>()));
}

// Node-API turns only its own errors into exceptions, and any other would end the process.
Napi::Function exported(Napi::Env env, Napi::Value (*function)(const Napi::CallbackInfo&)) {
  return Napi::Function::New(env, [function](const Napi::CallbackInfo& info) {
    try {
      return function(info);
    } catch (const std::exception& error) {
      throw Napi::Error::New(info.Env(), error.what());
    }
  });
}

const AddonPart kPlatformPart{[](Napi::Env env, Napi::Object exports) {
  exports.Set("dateMs", exported(env, dateMs));
  exports.Set("suspendedMs", exported(env, suspendedMs));
  exports.Set("useFineTimers", exported(env, useFineTimers));
  exports.Set("isOpenToUsers", exported(env, isOpenToUsers));
  exports.Set("closeToUsers", exported(env, closeToUsers));
  exports.Set("writeInBackground", exported(env, writeInBackground));
  exports.Set("isWritingInBackground", exported(env, isWritingInBackground));
}};

}  // namespace
}  // namespace pci9111::binding
