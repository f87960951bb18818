#include "dask/dask_card.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "card/software_run.h"
#include "dask/stream.h"

namespace pci9111::dask {
namespace {

constexpr Word kAllOnes = 0xFFFF;
constexpr Word kAllExtendedOnes = 0xFF;
// The card has failed if this many runs in a row, over this long, break before their first word.
constexpr int kMostBarrenRuns = 3;
constexpr Nanos kLongestBarrenTime = std::chrono::milliseconds{500};
// One overflow is often followed by another, so the next run reuses the drift that was measured.
constexpr Nanos kDriftLifetime = std::chrono::seconds{10};

class DaskCard final : public Card {
 public:
  DaskCard(const Library& library, const Location& location, std::shared_ptr<Timebase> time)
      : time_(std::move(time)), device_(library, location) {
    capabilities_.backend = "dask";
    capabilities_.clocks = {SampleClock::Pacer, SampleClock::Software, SampleClock::External};
    capabilities_.transfers = {Transfer::Auto, Transfer::HalfFullInterrupt};
    capabilities_.extendedInputs = true;
    capabilities_.extendedIo = true;
    capabilities_.realInterrupts = true;
    requirePresent();
  }

  [[nodiscard]] const Capabilities& capabilities() const override { return capabilities_; }
  Timebase& timebase() override { return *time_; }

  void writeAnalog(std::uint16_t code) override {
    device_.writeAnalog(code);
    requirePresent();
  }

  void writeDigital(std::uint16_t word) override {
    device_.writePort(Port::Digital, word);
    requirePresent();
  }

  std::uint16_t readDigital() override {
    const Word word = device_.readPort(Port::Digital);
    if (word == kAllOnes) requirePresent();
    return word;
  }

  ExtendedLines readExtended() override {
    const Word word = device_.readPort(Port::Extended);
    if (word == kAllExtendedOnes) requirePresent();
    return {.inputs = static_cast<std::uint8_t>(word & reg::extended::kLinesMask),
            .edoPins = static_cast<std::uint8_t>(word >> reg::extended::kEdoReadShift)};
  }

  void writeExtended(std::uint8_t lines) override {
    device_.writePort(Port::Extended, lines);
    requirePresent();
  }

  EdoMode edoMode() override { return edoMode_; }

  void setEdoMode(EdoMode mode) override {
    device_.setEdoMode(mode);
    edoMode_ = mode;
    requirePresent();
  }

  std::uint16_t convertOnce(const SingleReading& reading) override {
    refuseMultiplexers(reading.multiplexed);
    selectGain(reading.input, reading.gain);
    const Word word = device_.convert(reading.input, reading.gain);
    if (word == kAllOnes) requirePresent();
    return word;
  }

  void checkRun(const RunSettings& settings) const override {
    refuseMultiplexers(settings.multiplexed);
    if (settings.clock != SampleClock::Software) planRun(device_, settings);
  }

  Started start(const RunSettings& settings) override {
    selectGain(settings.inputAt(0), settings.gain);
    if (settings.clock == SampleClock::Software) {
      softwareRun_ = {settings, time_->now()};
      return {Transfer::Polling, Nanos{0}, {softwareRun_->due}};
    }
    if (time_->now() > driftMeasuredAt_ + kDriftLifetime) drift_ = {};
    return stream_.emplace(device_, *time_, settings, drift_).started();
  }

  // Whatever `flush` says, the library gives no way to take less than half its ring.
  Collected collect(std::vector<std::uint16_t>& words, bool /*flush*/) override {
    if (softwareRun_) return convertIfDue(*softwareRun_, words);
    if (!stream_) return {.overrun = true};
    const std::size_t before = words.size();
    const Collected found = stream_->collect(words);
    const bool hasStepped = stream_->hasStepped();
    // Only a stopped card can be checked for presence with certainty.
    if (found.overrun) stop();
    if (words.size() > before || found.overrun) requirePresent();
    if (hasStepped) barrenRuns_ = 0;
    if (found.overrun && !hasStepped) noteBarrenRun();
    return found;
  }

  void stop() override {
    if (const auto drift = stream_ ? stream_->measuredDrift() : std::nullopt) {
      drift_ = *drift;
      driftMeasuredAt_ = time_->now();
    }
    stream_.reset();
    softwareRun_.reset();
  }

 private:
  static void refuseMultiplexers(bool multiplexed) {
    if (!multiplexed) return;
    throw CardError(ErrorCode::NotSupported,
                    "The dask back end cannot use external multiplexers: ADLINK's library reaches "
                    "only inputs 0 to 15.");
  }

  // The library sets the gain just before it converts, with no time to settle. Discard that result.
  void selectGain(int input, int gain) {
    if (gain_ == gain) return;
    device_.convert(input, gain);
    gain_ = gain;
    time_->sleepFor(Nanos{reg::converter::kSettlingNs});
  }

  Collected convertIfDue(SoftwareRun& run, std::vector<std::uint16_t>& words) {
    const Instant now = time_->now();
    Collected found{.emptyAt = now};
    if (now >= run.due) {
      words.push_back(convertOnce({run.nextInput(), run.settings.gain}));
      // The library first waits for the input to settle.
      found.convertedAt = std::max(now, time_->now() - Nanos{reg::converter::kConversionNs});
      run.noteConversion(now);
    }
    found.nextDue = run.due;
    return found;
  }

  void noteBarrenRun() {
    const Instant now = time_->now();
    if (barrenRuns_++ == 0) barrenSince_ = now;
    if (barrenRuns_ < kMostBarrenRuns || now < barrenSince_ + kLongestBarrenTime) return;
    throw CardError(ErrorCode::DeviceFailure,
                    "No samples come from the driver. The card's interrupt may not be reaching "
                    "it. Stop any other program that uses the card, or try another slot.");
  }

  // The library returns a missing card's all-ones as data, so any zero bit shows that the card is
  // there. But unwired lines are all ones too, and so are the flags for most of a run. Counter 0
  // then decides, since its count does not change. If that is all ones too, the run is stopped,
  // because only a stopped card can be checked with certainty.
  void requirePresent() {
    if (device_.readPort(Port::Extended) != kAllExtendedOnes) return;
    if (device_.readPort(Port::Digital) != kAllOnes || flagsShowZero()) return;
    if (stream_) {
      if (counterHasMisled_ || device_.tryCounter() != kAllOnes) return;
      counterHasMisled_ = true;
      stream_.reset();
    }
    // A reading leaves the FIFO empty, which clears a flag.
    for (int input = 0; input < reg::channel::kInputs; ++input) {
      if (device_.convert(input, gain_.value_or(1)) != kAllOnes || flagsShowZero()) return;
    }
    throw CardError(ErrorCode::DeviceFailure, "The card does not answer: it reads as all ones.");
  }

  bool flagsShowZero() {
    const auto flags = device_.tryFlags();
    return flags && !flags->allOnes;
  }

  std::shared_ptr<Timebase> time_;
  Device device_;
  Capabilities capabilities_;
  EdoMode edoMode_ = EdoMode::Input;
  std::optional<int> gain_;
  std::optional<SoftwareRun> softwareRun_;
  std::optional<Stream> stream_;
  Drift drift_;
  Instant driftMeasuredAt_;
  bool counterHasMisled_ = false;
  int barrenRuns_ = 0;
  Instant barrenSince_;
};

}  // namespace

std::unique_ptr<Card> openDaskCard(const Library& library, const Location& location,
                                   std::shared_ptr<Timebase> time) {
  return std::make_unique<DaskCard>(library, location, std::move(time));
}

}  // namespace pci9111::dask
