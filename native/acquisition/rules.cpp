#include "acquisition/rules.h"

#include <algorithm>
#include <bit>

#include "acquisition/names.h"
#include "card/error.h"

namespace pci9111 {
namespace {

using std::to_string;

constexpr std::int64_t kLargestCount = 65535;

std::int64_t microsecondsIn(Nanos time) { return time.count() / 1000; }

[[noreturn]] void unsupported(const Capabilities& capabilities, const std::string& what) {
  if (!capabilities.limitation.empty()) {
    throw CardError(ErrorCode::NotSupported, capabilities.limitation);
  }
  throw CardError(ErrorCode::NotSupported,
                  "The " + capabilities.backend + " back end cannot use " + what + ".");
}

void require(bool condition, const char* message) {
  if (!condition) throw CardError(ErrorCode::InvalidArgument, message);
}

void checkPacer(const Divisors& divisors) {
  checkRange("The pacer's first divisor", divisors.first, 2, kLargestCount);
  checkRange("The pacer's second divisor", divisors.second, 2, kLargestCount);
  if (divisors.period() < Nanos{reg::converter::kMinPeriodNs}) {
    throw CardError(ErrorCode::OutOfRange,
                    "The divisors " + to_string(divisors.first) + " and " +
                        to_string(divisors.second) +
                        " would pace more than 100,000 conversions a second.");
  }
}

void checkTrigger(const RunSettings& settings, const Capabilities& capabilities) {
  if (!capabilities.triggers) unsupported(capabilities, "pre- or post-trigger");
  if (settings.trigger == Trigger::Post && !capabilities.postTrigger) {
    throw CardError(ErrorCode::NotSupported,
                    "This board (PCI revision " + to_string(capabilities.revision.value_or(0)) +
                        ") is assumed to have no post-trigger. Use pre-trigger, or set "
                        "`supportsPostTrigger: true` if the board is a B1 or later.");
  }
  require(settings.clock != SampleClock::Software,
          "Pre- and post-trigger need the pacer or the external clock.");
  if (settings.trigger != Trigger::Pre) return;
  require(settings.scans == 0,
          "A pre-trigger run cannot have a number of scans: its trigger ends it.");
  checkRange("The number of conversions after the trigger", settings.conversionsAfterTrigger, 1,
             kLargestCount);
}

}  // namespace

void checkRange(const std::string& what, std::int64_t value, std::int64_t least,
                std::int64_t most) {
  if (value >= least && value <= most) return;
  throw CardError(ErrorCode::OutOfRange, what + " is " + to_string(value) + "; expected " +
                                             to_string(least) + " to " + to_string(most) + ".");
}

void checkRunSettings(const RunSettings& settings, const Capabilities& capabilities, EdoMode edo) {
  if (std::ranges::count(capabilities.clocks, settings.clock) == 0) {
    unsupported(capabilities, std::string("the ") + nameOf(settings.clock) + " clock");
  }
  if (std::ranges::count(capabilities.transfers, settings.transfer) == 0) {
    unsupported(capabilities, std::string("the ") + nameOf(settings.transfer) + " transfer");
  }
  checkReading({settings.lastInput, settings.gain, settings.multiplexed, settings.settling},
               capabilities, edo);
  checkDeliveryInterval(settings.deliveryInterval);
  if (settings.clock == SampleClock::Pacer) checkPacer(settings.divisors);
  if (settings.clock == SampleClock::Software) {
    checkRange("The software clock's period in µs", microsecondsIn(settings.softwarePeriod), 100,
               86'400'000'000);
  }
  if (settings.multiplexed) {
    require(settings.clock == SampleClock::Software,
            "External multiplexers need the software clock.");
    require(!settings.autoScan || settings.settling <= settings.softwarePeriod,
            "The multiplexer's settling time is longer than the time between conversions.");
  }
  if (settings.trigger != Trigger::None) checkTrigger(settings, capabilities);
}

void checkDeliveryInterval(Nanos interval) {
  checkRange("The delivery interval in µs", microsecondsIn(interval), 1000, 10'000'000);
}

void checkReading(const SingleReading& reading, const Capabilities& capabilities, EdoMode edo) {
  if (reading.gain > 16 || reading.gain < 1 ||
      !std::has_single_bit(static_cast<unsigned>(reading.gain))) {
    throw CardError(ErrorCode::OutOfRange,
                    "The gain is " + to_string(reading.gain) + "; expected 1, 2, 4, 8 or 16.");
  }
  const int inputs = reading.multiplexed ? reg::channel::kMultiplexedInputs : reg::channel::kInputs;
  checkRange("The input", reading.input, 0, inputs - 1);
  if (!reading.multiplexed) return;
  checkExtendedIo(capabilities);
  checkRange("The settling time in µs", microsecondsIn(reading.settling), 100, 100'000);
  checkAddressing(edo);
}

void checkAddressing(EdoMode edo) {
  if (edo != EdoMode::Channel) {
    throw CardError(ErrorCode::InvalidState, "External multiplexers need EDO mode 3.");
  }
}

void checkCounter(int counter) { checkRange("The counter", counter, 0, reg::timer::kCounters - 1); }

void checkCounterProgram(const CounterProgram& program) {
  checkRange("The counter's mode", program.mode, 0, 5);
  checkRange("The count", program.count, 0, program.bcd ? 9999 : kLargestCount);
  if (program.count == 1 && (program.mode == 2 || program.mode == 3)) {
    throw CardError(ErrorCode::OutOfRange, "The count is 1; modes 2 and 3 need at least 2.");
  }
}

void checkExtendedIo(const Capabilities& capabilities) {
  if (!capabilities.extendedIo) unsupported(capabilities, "the EDO lines");
}

}  // namespace pci9111
