#include "binding/to_js.h"

#include <algorithm>
#include <type_traits>

#include "acquisition/names.h"

namespace pci9111::binding {
namespace {

// Builds an object, a field at a time.
class Record {
 public:
  explicit Record(Napi::Env env) : object_(Napi::Object::New(env)) {}

  template <class T>
  Record& set(const char* key, const T& value) {
    object_.Set(key, convert(value));
    return *this;
  }

  template <class T>
  Record& set(const char* key, const std::optional<T>& value) {
    return value ? set(key, *value) : *this;
  }

  [[nodiscard]] Napi::Value value() const { return object_; }

 private:
  template <class T>
  [[nodiscard]] Napi::Value convert(const T& value) const {
    if constexpr (std::is_enum_v<T>) {
      return Napi::String::New(env(), nameOf(value));
    } else {
      return Napi::Value::From(env(), value);
    }
  }

  template <class T>
  [[nodiscard]] Napi::Value convert(const std::vector<T>& values) const {
    auto array = Napi::Array::New(env());
    for (const T& value : values) array.Set(array.Length(), convert(value));
    return array;
  }

  [[nodiscard]] Napi::Value convert(const std::vector<std::int16_t>& codes) const {
    auto array = Napi::Int16Array::New(env(), codes.size());
    std::ranges::copy(codes, array.Data());
    return array.As<Napi::Value>();
  }

  [[nodiscard]] Napi::Value convert(Instant time) const {
    return Napi::BigInt::New(env(), std::int64_t{time.time_since_epoch().count()});
  }

  [[nodiscard]] Napi::Value convert(const Observation& seen) const {
    return Record(env())
        .set("atNs", seen.at)
        .set("uncertaintyNs", seen.uncertainty.count())
        .value();
  }

  [[nodiscard]] Napi::Value convert(const InterruptSources& sources) const {
    return Record(env()).set("int1", sources.int1).set("int2", sources.int2).value();
  }

  [[nodiscard]] Napi::Env env() const { return object_.Env(); }

  Napi::Object object_;
};

Record& describe(Record& record, const InputState& state) {
  return record.set("atNs", state.at)
      .set("digital", state.digital)
      .set("extended", state.extended.inputs)
      .set("edoPins", state.extended.edoPins);
}

Record& describe(Record& record, const OutputState& state) {
  return record.set("atNs", state.at)
      .set("analogCode", state.analogCode)
      .set("rampTarget", state.rampTarget)
      .set("digital", state.digital)
      .set("extended", state.extended)
      .set("edoMode", static_cast<int>(state.edoMode));
}

void describe(Record& record, const SegmentEvent& event) {
  record.set("type", "segment").set("run", event.run);
  record.set("start", event.start).set("periodNs", event.period.count());
}

void describe(Record& record, const BlockEvent& event) {
  record.set("type", "block").set("run", event.run).set("firstIndex", event.firstIndex);
  record.set("codes", event.codes).set("first", event.first).set("last", event.last);
  record.set("longestDrainGapNs", event.longestDrainGap.count());
}

void describe(Record& record, const OverrunEvent& event) {
  record.set("type", "overrun").set("run", event.run).set("cause", event.cause);
  record.set("atNs", event.at).set("lost", event.lost);
}

void describe(Record& record, const TriggeredEvent& event) {
  record.set("type", "triggered").set("run", event.run).set("atNs", event.at);
}

void describe(Record& record, const EndedEvent& event) {
  record.set("type", "ended").set("run", event.run).set("reason", event.reason);
  record.set("atNs", event.at).set("conversions", event.conversions);
  record.set("triggerIndex", event.triggerIndex);
}

void describe(Record& record, const InputsEvent& event) {
  describe(record.set("type", "inputs"), event.state).set("lostSinceNs", event.lostSince);
}

void describe(Record& record, const OutputsEvent& event) {
  describe(record.set("type", "outputs"), event.state).set("cause", event.cause);
}

void describe(Record& record, const EdgeEvent& event) {
  record.set("type", "edge").set("atNs", event.at);
}

void describe(Record& record, const FailedEvent& event) {
  record.set("type", "failed").set("atNs", event.at).set("message", event.message);
}

// A CommandDone is never converted: it settles a promise instead.
void describe(Record& /*record*/, const CommandDone& /*event*/) {}

}  // namespace

Napi::Value toJs(Napi::Env env, const Event& event) {
  Record record(env);
  std::visit([&record](const auto& happened) { describe(record, happened); }, event);
  return record.value();
}

Napi::Value toJs(Napi::Env env, const CardThread& opened) {
  const Capabilities& can = opened.capabilities();
  Record capabilities(env);
  capabilities.set("backend", can.backend).set("revision", can.revision);
  capabilities.set("clocks", can.clocks).set("transfers", can.transfers);
  capabilities.set("extendedIo", can.extendedIo).set("counters", can.counters);
  capabilities.set("triggers", can.triggers).set("interruptControl", can.interruptControl);
  capabilities.set("postTrigger", can.postTrigger).set("realInterrupts", can.realInterrupts);
  return Record(env)
      .set("capabilities", capabilities.value())
      .set("warnings", opened.warnings())
      .value();
}

Napi::Value toJs(Napi::Env env, const RunStarted& started) {
  return Record(env).set("run", started.run).set("transfer", started.transfer).value();
}

Napi::Value toJs(Napi::Env env, const Reading& reading) {
  return Record(env).set("code", reading.code).set("atNs", reading.at).value();
}

Napi::Value toJs(Napi::Env env, const InputState& state) {
  Record record(env);
  return describe(record, state).value();
}

Napi::Value toJs(Napi::Env env, const OutputState& state) {
  Record record(env);
  return describe(record, state).value();
}

Napi::Value toJs(Napi::Env env, const CounterState& state) {
  Record record(env);
  record.set("mode", state.mode).set("count", state.count).set("bcd", state.bcd);
  return record.set("output", state.output).set("nullCount", state.nullCount).value();
}

Napi::Value toJs(Napi::Env env, const InterruptStatus& status) {
  Record record(env);
  record.set("sources", status.sources);
  if (status.latchesKnown) record.set("int1", status.int1).set("int2", status.int2);
  return record.value();
}

Napi::Value toJs(Napi::Env env, const RegisterSnapshot& snapshot) {
  return Record(env)
      .set("channel", snapshot.channel)
      .set("scanPosition", snapshot.scanPosition)
      .set("gain", snapshot.gain)
      .set("fifoEmpty", snapshot.fifoEmpty)
      .set("fifoHalfFull", snapshot.fifoHalfFull)
      .set("fifoFull", snapshot.fifoFull)
      .set("busy", snapshot.busy)
      .set("clock", snapshot.clock)
      .set("autoScan", snapshot.autoScan)
      .set("preTrigger", snapshot.preTrigger)
      .set("triggerEvent", snapshot.triggerEvent)
      .set("sources", snapshot.sources)
      .value();
}

Napi::Value toJs(Napi::Env env, int number) { return Napi::Number::New(env, number); }

}  // namespace pci9111::binding
