#include "backends/comedi_card.h"

#include <fcntl.h>
#include <unistd.h>

#include <optional>

#include "backends/comedi_device.h"
#include "backends/comedi_stream.h"
#include "backends/file_timebase.h"
#include "card/software_run.h"

namespace pci9111::backends {
namespace {

class ComediCard final : public Card {
 public:
  explicit ComediCard(const ComediLocation& location)
      : device_(location.device), pciConfig_(location.folder + "/config", O_RDONLY) {
    capabilities_.backend = "comedi";
    capabilities_.revision = location.revision;
    capabilities_.clocks = {SampleClock::Pacer, SampleClock::Software, SampleClock::External};
    capabilities_.transfers = {Transfer::Auto, Transfer::HalfFullInterrupt};
    capabilities_.realInterrupts = true;
    requirePresent();
  }

  [[nodiscard]] const Capabilities& capabilities() const override { return capabilities_; }
  Timebase& timebase() override { return time_; }

  void writeAnalog(std::uint16_t code) override {
    device_.writeAnalog(code);
    requirePresent();
  }

  void writeDigital(std::uint16_t word) override {
    device_.writeDigital(word);
    requirePresent();
  }

  std::uint16_t readDigital() override {
    const std::uint16_t word = device_.readDigital();
    if (word == 0xFFFF) requirePresent();
    return word;
  }

  std::uint16_t convertOnce(const SingleReading& reading) override {
    select(reading.input, reading.gain, reading.settling);
    return convertSelected();
  }

  Started start(const RunSettings& settings) override {
    select(settings.inputAt(0), settings.gain, Nanos{reg::converter::kSettlingNs});
    if (settings.clock == SampleClock::Software) {
      softwareRun_ = {settings, time_.now()};
      return {Transfer::Polling, Nanos{0}, {softwareRun_->due}};
    }
    selected_.reset();
    return stream_.emplace(device_, time_, settings).started();
  }

  // Whatever `flush` says, the kernel gives no way to take less than half a FIFO.
  Collected collect(std::vector<std::uint16_t>& words, bool /*flush*/) override {
    if (softwareRun_) return convertIfDue(*softwareRun_, words);
    if (!stream_) return {};
    const std::size_t before = words.size();
    const Collected found = stream_->collect(words);
    if (words.size() > before || found.overrun) requirePresent();
    return found;
  }

  void stop() override {
    stream_.reset();
    softwareRun_.reset();
  }

 private:
  struct Selection {
    int input;
    int gain;
    bool operator==(const Selection&) const = default;
  };

  // The kernel returns a missing card's all-ones as valid readings, so check the PCI vendor ID.
  void requirePresent() const {
    std::uint16_t vendor = 0;
    const bool answered = pread(pciConfig_.descriptor(), &vendor, sizeof vendor, 0) > 0;
    if (answered && vendor == reg::kVendorId) return;
    throw CardError(ErrorCode::DeviceFailure, "The card does not answer: it reads as all ones.");
  }

  // The kernel selects an input only by converting it, before it has settled. Discard that result.
  void select(int input, int gain, Nanos settling) {
    if (selected_ == Selection{input, gain}) return;
    device_.convert(input, gain);
    selected_ = {input, gain};
    time_.sleepFor(settling);
  }

  std::uint16_t convertSelected() {
    const Selection selection = selected_.value();
    const std::uint16_t word = device_.convert(selection.input, selection.gain);
    if (word == 0xFFFF) requirePresent();
    return word;
  }

  Collected convertIfDue(SoftwareRun& run, std::vector<std::uint16_t>& words) {
    Collected found;
    const Instant now = time_.now();
    if (now >= run.due) {
      found.convertedAt = now;
      words.push_back(convertSelected());
      run.noteConversion(now);
      select(run.nextInput(), run.settings.gain, run.settings.settling);
    }
    found.emptyAt = now;
    found.nextDue = run.due;
    return found;
  }

  ComediDevice device_;
  File pciConfig_;
  FileTimebase time_;
  Capabilities capabilities_;
  std::optional<Selection> selected_;
  std::optional<SoftwareRun> softwareRun_;
  std::optional<ComediStream> stream_;
};

}  // namespace

std::unique_ptr<Card> openComediCard(const ComediLocation& location) {
  return std::make_unique<ComediCard>(location);
}

}  // namespace pci9111::backends
