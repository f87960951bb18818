// Exports the class Simulator. server/device/backends/simulator types it and checks its input.
#include <napi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "binding/parts.h"
#include "simulator/simulator.h"

namespace pci9111::binding {
namespace {

using sim::Board;
using Call = const Napi::CallbackInfo&;

// In the order of their enumerations.
constexpr auto kTimings = std::to_array<std::string_view>({"strict", "elastic", "manual"});
constexpr auto kSignalKinds = std::to_array<std::string_view>(
    {"dc", "sine", "square", "triangle", "replay", "analogOutput", "counter"});

double real(const Napi::Value& value) { return value.As<Napi::Number>().DoubleValue(); }
int whole(const Napi::Value& value) { return value.As<Napi::Number>().Int32Value(); }
bool flag(const Napi::Value& value) { return value.As<Napi::Boolean>().Value(); }
Nanos milliseconds(const Napi::Value& value) { return Nanos(std::llround(real(value) * 1e6)); }

template <typename Enum>
Enum choice(const Napi::Value& value, const auto& names) {
  const std::string name = value.As<Napi::String>();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw Napi::TypeError::New(value.Env(), "Unknown choice " + name);
  return static_cast<Enum>(found - names.begin());
}

std::optional<Instant> originFrom(const Napi::Value& value) {
  if (value.IsUndefined()) return std::nullopt;
  return Instant(milliseconds(value));
}

sim::Options optionsFrom(const Napi::Object& given) {
  sim::Options options{.bits = whole(given.Get("bits")),
                       .revision = static_cast<std::uint8_t>(whole(given.Get("revision"))),
                       .unipolarOutput = flag(given.Get("unipolarOutput")),
                       .inputs = whole(given.Get("inputs")),
                       .clockErrorPpm = real(given.Get("clockErrorPpm")),
                       .timing = choice<sim::Timing>(given.Get("timing"), kTimings),
                       .origin = originFrom(given.Get("originMs"))};
  const Napi::Value postTrigger = given.Get("hasPostTrigger");
  if (!postTrigger.IsUndefined()) options.hasPostTrigger = flag(postTrigger);
  options.unreadableBridge = given.Get("unreadableBridge").ToBoolean();
  const Napi::Value accessTime = given.Get("accessTimeUs");
  if (!accessTime.IsUndefined()) options.accessTime = milliseconds(accessTime) / 1000;
  return options;
}

sim::Signal signalFrom(const Napi::Object& given) {
  sim::Signal signal;
  const auto take = [&](const char* key, double& field) {
    if (given.Has(key)) field = real(given.Get(key));
  };
  signal.kind = choice<sim::Signal::Kind>(given.Get("kind"), kSignalKinds);
  take("offset", signal.offset);
  take("amplitude", signal.amplitude);
  take("frequencyHz", signal.frequencyHz);
  take("phaseDegrees", signal.phaseDegrees);
  take("dutyCycle", signal.dutyCycle);
  take("noiseVolts", signal.noiseVolts);
  if (signal.kind == sim::Signal::Kind::kReplay) {
    const auto volts = given.Get("recording").As<Napi::Float64Array>();
    signal.recording.assign(volts.Data(), volts.Data() + volts.ElementLength());
    signal.loop = flag(given.Get("loop"));
  }
  return signal;
}

sim::Wiring wiringFrom(const Napi::Object& given) {
  return {.digitalInputs = static_cast<std::uint16_t>(whole(given.Get("digitalInputs"))),
          .extendedInputs = static_cast<std::uint8_t>(whole(given.Get("extendedInputs"))),
          .edoInputs = static_cast<std::uint8_t>(whole(given.Get("edoInputs"))),
          .loopback = flag(given.Get("loopback")),
          .stuckHigh = static_cast<std::uint16_t>(whole(given.Get("stuckHigh"))),
          .stuckLow = static_cast<std::uint16_t>(whole(given.Get("stuckLow"))),
          .deadInterrupt = flag(given.Get("deadInterrupt"))};
}

class SimulatorHandle : public Napi::ObjectWrap<SimulatorHandle> {
 public:
  explicit SimulatorHandle(Call call)
      : ObjectWrap(call),
        simulator_(std::make_shared<sim::Simulator>(optionsFrom(call[0].As<Napi::Object>()))) {}

  static void init(Napi::Env env, Napi::Object exports) {
    exports.Set("Simulator",
                DefineClass(env, "Simulator",
                            {
                                method<&SimulatorHandle::source>("source"),
                                method<&SimulatorHandle::setSignal>("setSignal"),
                                method<&SimulatorHandle::hold>("hold"),
                                method<&SimulatorHandle::setDead>("setDead"),
                                method<&SimulatorHandle::setTrimmer>("setTrimmer"),
                                method<&SimulatorHandle::setWiring>("setWiring"),
                                method<&SimulatorHandle::pulseTrigger>("pulseTrigger"),
                                method<&SimulatorHandle::pulseExternal>("pulseExternal"),
                                method<&SimulatorHandle::setExternalClock>("setExternalClock"),
                                method<&SimulatorHandle::overrun>("overrun"),
                                method<&SimulatorHandle::setUnplugged>("setUnplugged"),
                                method<&SimulatorHandle::meter>("meter"),
                                method<&SimulatorHandle::misuse>("misuse"),
                                method<&SimulatorHandle::advance>("advance"),
                                method<&SimulatorHandle::allow>("allow"),
                                method<&SimulatorHandle::idle>("idle"),
                                method<&SimulatorHandle::waitUntilIdle>("waitUntilIdle"),
                                method<&SimulatorHandle::severBus>("severBus"),
                                method<&SimulatorHandle::nowNs>("nowNs"),
                            }));
  }

 private:
  template <auto Method>
  static PropertyDescriptor method(const char* name) {
    return InstanceMethod<&SimulatorHandle::guarded<Method>>(name);
  }

  // The simulator throws standard exceptions, which must not unwind into Node.
  template <auto Method>
  Napi::Value guarded(Call call) {
    try {
      if constexpr (std::is_void_v<decltype((this->*Method)(call))>) {
        (this->*Method)(call);
        return call.Env().Undefined();
      } else {
        return (this->*Method)(call);
      }
    } catch (const std::logic_error& error) {
      throw Napi::RangeError::New(call.Env(), error.what());
    }
  }

  Napi::Value source(Call call) {
    return busSource(call.Env(), "simulator", [simulator = simulator_, interrupts = flag(call[0])] {
      return simulator->openBus(interrupts);
    });
  }

  void setSignal(Call call) {
    sim::Signal signal = signalFrom(call[1].As<Napi::Object>());
    simulator_->with(
        [&](Board& board) { board.analog().setSignal(whole(call[0]), std::move(signal)); });
  }
  void hold(Call call) {
    simulator_->with([&](Board& board) { board.analog().hold(whole(call[0]), real(call[1])); });
  }
  void setDead(Call call) {
    simulator_->with([&](Board& board) { board.analog().setDead(whole(call[0]), flag(call[1])); });
  }
  void setTrimmer(Call call) {
    simulator_->with(
        [&](Board& board) { board.analog().setTrimmer(whole(call[0]), real(call[1])); });
  }
  void setWiring(Call call) {
    const sim::Wiring wiring = wiringFrom(call[0].As<Napi::Object>());
    simulator_->with([&](Board& board) { board.wiring() = wiring; });
  }
  void pulseTrigger(Call /*call*/) {
    simulator_->with([](Board& board) { board.pulseTrigger(); });
  }
  void pulseExternal(Call /*call*/) {
    simulator_->with([](Board& board) { board.pulseExternal(); });
  }
  void setExternalClock(Call call) {
    simulator_->with([&](Board& board) { board.setExternalClock(real(call[0])); });
  }
  void overrun(Call /*call*/) {
    simulator_->with([](Board& board) { board.overrun(); });
  }
  void setUnplugged(Call call) {
    simulator_->with([&](Board& board) { board.setUnplugged(flag(call[0])); });
  }

  Napi::Value meter(Call call) {
    const sim::Meter seen = simulator_->with([](Board& board) { return board.meter(); });
    auto result = Napi::Object::New(call.Env());
    result.Set("analogVolts", seen.analogVolts);
    result.Set("digital", seen.digital);
    result.Set("extended", seen.extended);
    result.Set("extendedDriven", seen.extendedDriven);
    result.Set("analogChanges", seen.analogChanges);
    result.Set("digitalChanges", seen.digitalChanges);
    result.Set("extendedChanges", seen.extendedChanges);
    return result;
  }

  Napi::Value misuse(Call call) {
    const sim::MisuseCounts counts = simulator_->with([](Board& board) { return board.misuse(); });
    auto result = Napi::Object::New(call.Env());
    for (std::size_t kind = 0; kind < counts.byKind.size(); ++kind) {
      if (counts.byKind[kind] == 0) continue;
      result.Set(std::string(sim::kMisuseNames[kind]), counts.byKind[kind]);
    }
    return result;
  }

  void advance(Call call) { simulator_->advance(milliseconds(call[0])); }
  void allow(Call call) { simulator_->allow(milliseconds(call[0])); }
  Napi::Value idle(Call call) { return Napi::Boolean::New(call.Env(), simulator_->idle()); }
  Napi::Value waitUntilIdle(Call call) {
    return Napi::Boolean::New(call.Env(), simulator_->waitUntilIdle(milliseconds(call[0])));
  }
  void severBus(Call /*call*/) { simulator_->severBus(); }
  Napi::Value nowNs(Call call) {
    const std::int64_t time = Nanos(simulator_->now().time_since_epoch()).count();
    return Napi::BigInt::New(call.Env(), time);
  }

  std::shared_ptr<sim::Simulator> simulator_;
};

const AddonPart kSimulatorPart{SimulatorHandle::init};

}  // namespace
}  // namespace pci9111::binding
