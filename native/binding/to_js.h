// The native layer's types to the JavaScript values of server/device/addon-types.ts.
#pragma once

#include <napi.h>

#include "acquisition/card_thread.h"

namespace pci9111::binding {

Napi::Value toJs(Napi::Env env, const Event& event);
Napi::Value toJs(Napi::Env env, const CardThread& opened);
Napi::Value toJs(Napi::Env env, const RunStarted& started);
Napi::Value toJs(Napi::Env env, const Reading& reading);
Napi::Value toJs(Napi::Env env, const InputState& state);
Napi::Value toJs(Napi::Env env, const OutputState& state);
Napi::Value toJs(Napi::Env env, const CounterState& state);
Napi::Value toJs(Napi::Env env, const InterruptStatus& status);
Napi::Value toJs(Napi::Env env, const RegisterSnapshot& snapshot);
Napi::Value toJs(Napi::Env env, int number);

}  // namespace pci9111::binding
