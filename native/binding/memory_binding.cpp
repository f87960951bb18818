// What server/app/memory.ts needs of the system.
#include <napi.h>

#include "binding/parts.h"
#include "platform/system.h"

namespace pci9111::binding {
namespace {

const AddonPart kMemoryPart{[](Napi::Env env, Napi::Object exports) {
  const auto release = [](const Napi::CallbackInfo&) { platform::releaseFreeMemory(); };
  exports.Set("releaseFreeMemory", Napi::Function::New(env, release));
}};

}  // namespace
}  // namespace pci9111::binding
