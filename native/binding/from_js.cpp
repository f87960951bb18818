#include "binding/from_js.h"

#include <cmath>
#include <limits>
#include <string>

#include "acquisition/names.h"
#include "acquisition/rules.h"

namespace pci9111::binding {
namespace {

constexpr double kLargestExactInteger = 9e15;

[[noreturn]] void refuse(ErrorCode code, const Napi::Value& value, const char* name,
                         const std::string& expected) {
  throw CardError(code, std::string(name) + " is " + value.ToString().Utf8Value() + "; expected " +
                            expected + ".");
}

double numberFrom(const Napi::Value& value, const char* name, double limit) {
  if (!value.IsNumber()) refuse(ErrorCode::InvalidArgument, value, name, "a number");
  const double number = value.As<Napi::Number>().DoubleValue();
  if (std::isnan(number) || std::abs(number) > limit) {
    refuse(ErrorCode::OutOfRange, value, name, "a number that the card accepts");
  }
  return number;
}

template <std::int64_t kNsPerUnit>
Nanos durationFrom(const Napi::Value& value, const char* name) {
  return Nanos{
      std::llround(numberFrom(value, name, kLargestExactInteger / kNsPerUnit) * kNsPerUnit)};
}

template <class Enum>
Enum choiceFrom(const Napi::Value& value, const char* name) {
  const std::string given = value.IsString() ? value.As<Napi::String>().Utf8Value() : "";
  std::string choices;
  int index = 0;
  for (const char* choice : namesOf(Enum{})) {
    if (given == choice) return static_cast<Enum>(index);
    choices += (index++ == 0 ? "" : ", ") + std::string(choice);
  }
  refuse(ErrorCode::InvalidArgument, value, name, "one of " + choices);
}

class Fields {
 public:
  Fields(const Napi::Value& value, const char* name) : object_(value.As<Napi::Object>()) {
    if (!value.IsObject()) refuse(ErrorCode::InvalidArgument, value, name, "an object");
  }

  template <class Convert>
  auto required(const char* key, Convert convert) const {
    return convert(object_.Get(key), key);
  }

  // Leaves the target at its default if the field is absent.
  template <class Target, class Convert>
  void optional(Target& target, const char* key, Convert convert) const {
    const Napi::Value value = object_.Get(key);
    if (!value.IsUndefined()) target = convert(value, key);
  }

 private:
  Napi::Object object_;
};

Divisors divisorsFrom(const Napi::Value& value, const char* name) {
  const Fields pair(value, name);
  return {pair.required("0", integerFrom), pair.required("1", integerFrom)};
}

std::uint64_t countFrom(const Napi::Value& value, const char* name) {
  const int count = integerFrom(value, name);
  checkRange(name, count, 0, std::numeric_limits<int>::max());
  return static_cast<std::uint64_t>(count);
}

EdoMode edoModeFrom(const Napi::Value& value, const char* name) {
  return static_cast<EdoMode>(integerFrom(value, name));
}

}  // namespace

int integerFrom(const Napi::Value& value, const char* name) {
  const double number = numberFrom(value, name, std::numeric_limits<int>::max());
  if (number != std::trunc(number)) refuse(ErrorCode::OutOfRange, value, name, "a whole number");
  return static_cast<int>(number);
}

double rateFrom(const Napi::Value& value, const char* name) {
  return numberFrom(value, name, kLargestExactInteger);
}

bool booleanFrom(const Napi::Value& value, const char* name) {
  if (!value.IsBoolean()) refuse(ErrorCode::InvalidArgument, value, name, "true or false");
  return value.As<Napi::Boolean>().Value();
}

Nanos millisecondsFrom(const Napi::Value& value, const char* name) {
  return durationFrom<1'000'000>(value, name);
}

CardOptions cardOptionsFrom(const Napi::Value& value) {
  const Fields fields(value, "options");
  CardOptions options{.model = fields.required("model", choiceFrom<Model>)};
  fields.optional(options.initial, "initial", outputValuesFrom);
  const Fallbacks fallbacks = fallbacksFrom(value);
  options.safe = fallbacks.safe;
  options.watchdog = fallbacks.watchdog;
  fields.optional(options.watchdog.tripped, "tripped", booleanFrom);
  fields.optional(options.holds, "holds", holdsFrom);
  fields.optional(options.pollInterval, "pollIntervalMs", millisecondsFrom);
  fields.optional(options.postTrigger, "supportsPostTrigger", booleanFrom);
  return options;
}

Fallbacks fallbacksFrom(const Napi::Value& value) {
  const Fields fields(value, "fallbacks");
  Fallbacks fallbacks;
  fields.optional(fallbacks.safe, "safe", outputValuesFrom);
  fields.optional(fallbacks.watchdog.values, "watchdogValues", outputValuesFrom);
  fields.optional(fallbacks.watchdog.digitalOff, "digitalOff", linesFrom);
  fields.optional(fallbacks.watchdog.extendedOff, "extendedOff", linesFrom);
  return fallbacks;
}

ThreadOptions threadOptionsFrom(const Napi::Value& value) {
  const Fields fields(value, "options");
  ThreadOptions options;
  fields.optional(options.realTimePriority, "realTimePriority", integerFrom);
  fields.optional(options.lockMemory, "lockMemory", booleanFrom);
  fields.optional(options.ringSamples, "ringSamples", countFrom);
  checkRange("The real-time priority", options.realTimePriority, 0, 99);
  checkRange("The ring's size", static_cast<std::int64_t>(options.ringSamples), 4096, 100'000'000);
  return options;
}

RunSettings runSettingsFrom(const Napi::Value& value) {
  const Fields fields(value, "settings");
  RunSettings settings{.clock = fields.required("clock", choiceFrom<SampleClock>),
                       .gain = fields.required("gain", integerFrom),
                       .lastInput = fields.required("lastInput", integerFrom),
                       .autoScan = fields.required("autoScan", booleanFrom)};
  if (settings.clock == SampleClock::Pacer) {
    settings.divisors = fields.required("divisors", divisorsFrom);
  } else if (settings.clock == SampleClock::Software) {
    settings.softwarePeriod = fields.required("softwarePeriodNs", durationFrom<1>);
  } else {
    fields.optional(settings.externalPeriod, "externalPeriodNs", durationFrom<1>);
  }
  fields.optional(settings.transfer, "transfer", choiceFrom<Transfer>);
  fields.optional(settings.multiplexed, "multiplexed", booleanFrom);
  fields.optional(settings.settling, "settlingUs", durationFrom<1000>);
  fields.optional(settings.scans, "scans", countFrom);
  fields.optional(settings.trigger, "trigger", choiceFrom<Trigger>);
  fields.optional(settings.conversionsAfterTrigger, "conversionsAfterTrigger", integerFrom);
  fields.optional(settings.deliveryInterval, "deliveryIntervalMs", millisecondsFrom);
  return settings;
}

SingleReading singleReadingFrom(const Napi::Value& value) {
  const Fields fields(value, "reading");
  SingleReading reading{.input = fields.required("input", integerFrom),
                        .gain = fields.required("gain", integerFrom)};
  fields.optional(reading.multiplexed, "multiplexed", booleanFrom);
  fields.optional(reading.settling, "settlingUs", durationFrom<1000>);
  return reading;
}

Lines linesFrom(const Napi::Value& value, const char* name) {
  const Fields fields(value, name);
  return {fields.required("mask", integerFrom), fields.required("value", integerFrom)};
}

OutputValues outputValuesFrom(const Napi::Value& value, const char* name) {
  const Fields fields(value, name);
  OutputValues values;
  fields.optional(values.analogCode, "analogCode", integerFrom);
  fields.optional(values.digital, "digital", linesFrom);
  fields.optional(values.extended, "extended", linesFrom);
  fields.optional(values.edoMode, "edoMode", edoModeFrom);
  return values;
}

Holds holdsFrom(const Napi::Value& value, const char* name) {
  const Fields fields(value, name);
  Holds holds;
  fields.optional(holds.tripped, "tripped", outputValuesFrom);
  fields.optional(holds.starting, "starting", outputValuesFrom);
  fields.optional(holds.namesEdo, "namesEdo", booleanFrom);
  return holds;
}

CounterProgram counterProgramFrom(const Napi::Value& value) {
  const Fields fields(value, "program");
  CounterProgram program{.mode = fields.required("mode", integerFrom),
                         .count = fields.required("count", integerFrom)};
  fields.optional(program.bcd, "bcd", booleanFrom);
  return program;
}

InterruptSources interruptSourcesFrom(const Napi::Value& value) {
  const Fields fields(value, "sources");
  return {fields.required("int1", choiceFrom<Int1Source>),
          fields.required("int2", choiceFrom<Int2Source>)};
}

}  // namespace pci9111::binding
