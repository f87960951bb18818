// CardHandle, as server/device/addon.ts describes it: a CardThread with promises for its commands.
#include <napi.h>

#include <memory>
#include <unordered_map>
#include <utility>

#include "acquisition/card_thread.h"
#include "binding/commands.h"
#include "binding/from_js.h"
#include "binding/parts.h"
#include "binding/to_js.h"

namespace pci9111::binding {
namespace {

class CardHandle : public Napi::ObjectWrap<CardHandle> {
 public:
  static void define(Napi::Env env, Napi::Object exports) {
    exports.Set("CardHandle", DefineClass(env, "CardHandle",
                                          {InstanceMethod<&CardHandle::open>("open"),
                                           InstanceMethod<&CardHandle::command>("command"),
                                           InstanceMethod<&CardHandle::amendHolds>("amendHolds"),
                                           InstanceMethod<&CardHandle::take>("take"),
                                           InstanceMethod<&CardHandle::makeSafe>("makeSafe"),
                                           InstanceMethod<&CardHandle::close>("close"),
                                           InstanceMethod<&CardHandle::release>("release")}));
  }

  explicit CardHandle(const Napi::CallbackInfo& info)
      : ObjectWrap(info),
        onReady_(Napi::ThreadSafeFunction::New(info.Env(), info[0].As<Napi::Function>(), "pci9111",
                                               0, 1)) {
    // Hooks run newest first, so a worker's teardown ends the thread before onReady_ is destroyed.
    napi_add_env_cleanup_hook(info.Env(), onCleanup, this);
  }

  CardHandle(const CardHandle&) = delete;
  CardHandle& operator=(const CardHandle&) = delete;
  ~CardHandle() override { endThread(); }

 private:
  using Result = std::function<Napi::Value(Napi::Env)>;
  struct Pending {
    Napi::Promise::Deferred deferred;
    Result result;
  };

  static void onCleanup(void* handle) { static_cast<CardHandle*>(handle)->endThread(); }

  Napi::Value open(const Napi::CallbackInfo& info) {
    try {
      if (thread_ || released_) throw CardError(ErrorCode::InvalidState, "A handle opens once.");
      thread_ = std::make_unique<CardThread>(openerOf(info[0]), cardOptionsFrom(info[1]),
                                             threadOptionsFrom(info[1]),
                                             [this] { onReady_.NonBlockingCall(); });
      return expect(CardThread::kOpenId, [this](Napi::Env env) { return toJs(env, *thread_); });
    } catch (const CardError& error) {
      throw toJsError(info.Env(), error);
    }
  }

  Napi::Value command(const Napi::CallbackInfo& info) {
    try {
      if (!thread_ || closing_) throw CardError(ErrorCode::InvalidState, "The card is closed.");
      BoundCommand bound = bindCommand(info);
      if (bound.first) {
        thread_->postFirst(++lastId_, std::move(bound.run));
      } else {
        thread_->post(++lastId_, std::move(bound.run), bound.urgent);
      }
      return expect(lastId_, std::move(bound.result));
    } catch (const CardError& error) {
      throw toJsError(info.Env(), error);
    }
  }

  void amendHolds(const Napi::CallbackInfo& info) {
    try {
      if (thread_) thread_->amendHolds(holdsFrom(info[0], "holds"));
    } catch (const CardError& error) {
      throw toJsError(info.Env(), error);
    }
  }

  Napi::Value close(const Napi::CallbackInfo& /*info*/) {
    closing_ = true;
    const Napi::Value promise = expect(++lastId_, nullptr);
    if (thread_) {
      thread_->close(lastId_);
    } else {
      settle({lastId_, std::nullopt});
    }
    return promise;
  }

  Napi::Value take(const Napi::CallbackInfo& info) {
    const std::vector<Event> events = thread_ ? thread_->ring().take() : std::vector<Event>{};
    if (events.empty()) return info.Env().Undefined();
    auto array = Napi::Array::New(info.Env());
    for (const Event& event : events) {
      if (const auto* done = std::get_if<CommandDone>(&event)) {
        settle(*done);
      } else {
        array.Set(array.Length(), toJs(info.Env(), event));
      }
    }
    return array;
  }

  Napi::Value makeSafe(const Napi::CallbackInfo& info) {
    return Napi::Boolean::New(info.Env(), thread_ && thread_->makeSafe());
  }

  void release(const Napi::CallbackInfo& /*info*/) { endThread(); }

  void endThread() {
    if (std::exchange(released_, true)) return;
    thread_.reset();
    onReady_.Release();
    napi_remove_env_cleanup_hook(Env(), onCleanup, this);
  }

  Napi::Value expect(std::uint64_t id, Result result) {
    const auto deferred = Napi::Promise::Deferred::New(Env());
    pending_.emplace(id, Pending{deferred, std::move(result)});
    return deferred.Promise();
  }

  void settle(const CommandDone& done) {
    const Pending pending = std::move(pending_.extract(done.id).mapped());
    if (done.error) {
      pending.deferred.Reject(toJsError(Env(), *done.error).Value());
    } else {
      pending.deferred.Resolve(pending.result ? pending.result(Env()) : Env().Undefined());
    }
  }

  Napi::ThreadSafeFunction onReady_;
  std::unique_ptr<CardThread> thread_;
  std::unordered_map<std::uint64_t, Pending> pending_;
  std::uint64_t lastId_ = CardThread::kOpenId;
  bool closing_ = false;
  bool released_ = false;
};

const AddonPart kCardPart{CardHandle::define};

}  // namespace
}  // namespace pci9111::binding
