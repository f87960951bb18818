#include "backends/comedi_stream.h"

namespace pci9111::backends {
namespace {

using namespace std::chrono_literals;

// From the FIFO becoming half full to the kernel having read its 512 words.
constexpr Nanos kInterruptAllowance = 2ms;
constexpr Nanos kStallAllowance = 2s;
// Arriving data ends a wait by itself. This extra polling is what gives each block its timestamp.
constexpr Nanos kLookInterval = 5ms;

}  // namespace

ComediStream::ComediStream(ComediDevice& device, FileTimebase& time, const RunSettings& run)
    : device_(device), time_(time) {
  std::optional<Nanos> pacerPeriod;
  if (run.clock == SampleClock::Pacer) {
    plan_ = planOversampling(run.divisors.period(), run.inputsPerScan());
    pacerPeriod = plan_.pacerPeriod;
    nextWanted_ = unsettledConversions(plan_.pacerPeriod, run.inputsPerScan());
  }
  lastEmptyAt_ = time_.now();
  device_.startStream(run, pacerPeriod);
  lastReceivedAt_ = time_.now();
  time_.watch(device_.descriptor());
  const Nanos skipped = plan_.pacerPeriod * nextWanted_;
  started_ = {
      Transfer::HalfFullInterrupt, plan_.period(),
      Observation::between(lastEmptyAt_ + skipped, lastReceivedAt_ + skipped + plan_.pacerPeriod)};
}

ComediStream::~ComediStream() {
  // A device with no stream is always readable.
  time_.watch(FileTimebase::kNoFile);
  device_.cancelStream();
}

Collected ComediStream::collect(std::vector<std::uint16_t>& words) {
  const Instant now = time_.now();
  const auto count = device_.readStream(buffer_);
  Collected found;
  found.nextDue = now + kLookInterval;
  if (!count || (*count == 0 && hasStalled(now))) {
    found.overrun = true;
  } else if (*count == 0) {
    lastEmptyAt_ = now;
  } else {
    keepWanted(*count, words);
    lastReceivedAt_ = time_.now();
    // What is still in the FIFO was converted after the interrupt that brought these words.
    found.hasMore = *count == buffer_.size();
    if (!found.hasMore) found.emptyAt = lastEmptyAt_ - kInterruptAllowance;
  }
  if (found.overrun && count && received_ == 0) {
    throw CardError(ErrorCode::DeviceFailure,
                    "No interrupt comes from the card. Try another slot, or use `backend: pci`.");
  }
  return found;
}

void ComediStream::keepWanted(std::size_t count, std::vector<std::uint16_t>& words) {
  const std::int64_t end = received_ + static_cast<std::int64_t>(count);
  for (; nextWanted_ < end; nextWanted_ += plan_.keepEvery) {
    words.push_back(buffer_.at(static_cast<std::size_t>(nextWanted_ - received_)));
  }
  received_ = end;
}

// If an interrupt is served so late that the FIFO is still half full afterwards, no further
// interrupt comes, and the kernel reports nothing.
bool ComediStream::hasStalled(Instant now) const {
  const Nanos fillTime = plan_.pacerPeriod * static_cast<std::int64_t>(reg::fifo::kWords);
  return plan_.pacerPeriod > Nanos{0} && now - lastReceivedAt_ > fillTime + kStallAllowance;
}

}  // namespace pci9111::backends
