#include "dask/device.h"

#include <bit>
#include <cmath>
#include <mutex>

#include "dask/errors.h"
#include "platform/real_time.h"
#include "platform/signal_handlers.h"

namespace pci9111::dask {
namespace {

constexpr Word kTypeDg = 20;
constexpr Word kTypeHr = 21;
constexpr Word kPacerClock = 1;
constexpr Word kExternalClock = 2;
constexpr double kExternalRate = 10'000;  // the rate that the library expects for that clock
constexpr Word kNoTrigger = 0;
constexpr Word kAsynchronous = 2;
constexpr Word kAskOverrun = 0;
constexpr Word kClearOverrun = 1;
constexpr Word kNotHalfFull = 1U << 1;
constexpr Word kNotFull = 1U << 2;
constexpr Word kAllFlags = 0xF;

// The library is not known to be thread-safe, so all cards share this.
std::mutex& libraryMutex() {
  struct Shared {
    std::mutex mutex;
    platform::PriorityInheritance inheritance{mutex};
  };
  // Never destroyed, since a card's thread may outlive the statics at exit.
  static auto* const shared = new Shared;
  return shared->mutex;
}

Word rangeOf(int gain) { return static_cast<Word>(std::bit_width(static_cast<unsigned>(gain))); }
double rateOf(Nanos period) { return 1e9 / static_cast<double>(period.count()); }

Flags flagsIn(Word status) {
  return {.halfFull = (status & kNotHalfFull) == 0,
          .full = (status & kNotFull) == 0,
          .allOnes = (status & kAllFlags) == kAllFlags};
}

}  // namespace

template <typename... Parameters, typename... Arguments>
Result Device::attempt(const Function<Word, Parameters...>& function,
                       Arguments... arguments) const {
  const std::lock_guard guard(libraryMutex());
  return function.address(card_, static_cast<Parameters>(arguments)...);
}

template <typename... Parameters, typename... Arguments>
void Device::request(const Function<Word, Parameters...>& function, Arguments... arguments) const {
  const Result result = attempt(function, arguments...);
  if (result < 0) throw CardError(ErrorCode::DeviceFailure, describeError(function.name, result));
}

// The library lets a second program register a card, which breaks the first one's run.
Device::Device(const Library& library, const Location& location)
    : library_(library), model_(location.model), lock_(platform::MachineLock::take(location.lock)) {
  const std::string name = "The card at index " + std::to_string(location.index);
  if (!lock_) {
    throw CardError(ErrorCode::InvalidState,
                    name + " is in use by another pci9111 server or command. Stop that first.");
  }
  const std::lock_guard guard(libraryMutex());
  const platform::SignalHandlersKept handlers;
  const Result card = library_.registerCard.address(location.model == Model::DG ? kTypeDg : kTypeHr,
                                                    static_cast<Word>(location.index));
  if (card < 0) {
    const auto code =
        card == kCannotOpenDriver ? ErrorCode::AccessDenied : ErrorCode::DeviceFailure;
    throw NotRegistered(
        code, name + " cannot be opened. " + describeError(library_.registerCard.name, card));
  }
  // Registering has made EDO drive its pins, so nothing may come between these two calls.
  card_ = static_cast<Word>(card);
  const Result undone = library_.configureEdo.address(card_, static_cast<Word>(EdoMode::Input));
  // Stops a run that a killed program left going. Without a run, this call just fails.
  Wide position = 0;
  library_.clear.address(card_, &position);
  if (undone >= 0) return;
  library_.releaseCard.address(card_);
  throw CardError(ErrorCode::DeviceFailure, "The EDO pins may be left driven. " +
                                                describeError(library_.configureEdo.name, undone));
}

// Releasing a card does not stop its run.
Device::~Device() {
  stopRun();
  const std::lock_guard guard(libraryMutex());
  const platform::SignalHandlersKept handlers;
  library_.releaseCard.address(card_);
}

std::int64_t Device::reservedKibibytes() const {
  Wide kibibytes = 0;
  request(library_.reservedMemory, &kibibytes);
  return static_cast<std::uint32_t>(kibibytes);
}

Nanos Device::actualPeriod(Nanos wanted) const {
  double rate = 0;
  request(library_.actualRate, rateOf(wanted), &rate);
  const double ticks = 1e9 / reg::timer::kClockPeriodNs / rate;
  if (!(ticks >= 1 && ticks <= 0x1p32)) {
    throw CardError(ErrorCode::DeviceFailure,
                    "PCIS-DASK's GetActualRate gave " + std::to_string(rate) +
                        " Hz, which the pacer cannot produce. Install PCIS-DASK again.");
  }
  return Nanos{std::llround(ticks) * reg::timer::kClockPeriodNs};
}

std::uint32_t Device::basePort() const {
  Wide port = 0;
  Wide unused = 0;
  if (library_.baseAddress.address == nullptr) return 0;
  return attempt(library_.baseAddress, &port, &unused) < 0 ? 0 : static_cast<std::uint32_t>(port);
}

void Device::writeAnalog(Word code) { request(library_.writeAnalog, 0, code); }
void Device::writePort(Port port, Word value) { request(library_.writePort, port, value); }
void Device::setEdoMode(EdoMode mode) { request(library_.configureEdo, mode); }

Word Device::readPort(Port port) {
  Wide value = 0;
  request(library_.readPort, port, &value);
  return static_cast<Word>(port == Port::Extended ? value & 0xFF : value);
}

Word Device::convert(int input, int gain) {
  Word word = 0;
  request(library_.readChannel, input, rangeOf(gain), &word);
  return word;
}

std::optional<Flags> Device::tryFlags() {
  Word status = 0;
  if (attempt(library_.status, &status) < 0) return std::nullopt;
  return flagsIn(status);
}

std::optional<Word> Device::tryCounter() {
  Wide count = 0;
  if (library_.readCounter.address == nullptr) return std::nullopt;
  if (attempt(library_.readCounter, 0, &count) < 0) return std::nullopt;
  return static_cast<Word>(count);
}

void Device::prepareRun(std::optional<Nanos> period) {
  request(library_.configure, period ? kPacerClock : kExternalClock, kNoTrigger, 0);
  request(library_.doubleBufferMode, 1);
}

void Device::startRun(const RunSettings& run, std::optional<Nanos> period, std::int64_t ringWords) {
  // The reference calls this buffer unused, but ADLINK's own sample passes a real one.
  runBuffer_.resize(static_cast<std::size_t>(ringWords));
  request(run.inputsPerScan() > 1 ? library_.startScan : library_.startChannel, run.lastInput,
          rangeOf(run.gain), runBuffer_.data(), ringWords, period ? rateOf(*period) : kExternalRate,
          kAsynchronous);
  running_ = true;
}

// If this fails, so does the next start or reading, which reports it.
void Device::stopRun() noexcept {
  Wide position = 0;
  if (running_) running_ = attempt(library_.clear, &position) < 0;
}

Flags Device::flags() {
  Word status = 0;
  request(library_.status, &status);
  return flagsIn(status);
}

Progress Device::progress() {
  Wide stopped = 0;
  Wide position = 0;
  request(library_.check, &stopped, &position);
  return {stopped != 0, static_cast<std::uint32_t>(position)};
}

// The library reports each half as ready only once, and the next query forgets which half it was.
std::vector<Word> Device::takeHalf() {
  Wide ready = 0;
  Wide stopped = 0;
  request(library_.halfReady, &ready, &stopped);
  if (ready == 0) return {};
  std::vector<Word> half(runBuffer_.size() / 2);
  request(library_.transfer, half.data());
  return half;
}

bool Device::ringHasOverrun() {
  Word flag = 0;
  request(library_.overrun, kAskOverrun, &flag);
  if (flag == 0) return false;
  // Only the Linux driver is known to clear it at the next start.
  attempt(library_.overrun, kClearOverrun, &flag);
  return true;
}

}  // namespace pci9111::dask
