#include "support/card_rig.h"

#include <utility>

#include "card/register_card.h"

namespace pci9111::testing {
namespace {

// Lets a test act between the driver's reading of the flags and its reading of the FIFO, and
// notes when the driver rests.
class TappedBus final : public RegisterBus {
 public:
  TappedBus(std::unique_ptr<RegisterBus> bus, CardRig& rig)
      : bus_(std::move(bus)), beforeFifoRead_(rig.beforeFifoRead), rests_(rig.rests) {}

  std::uint8_t read8(Region in, std::uint32_t at) override { return bus_->read8(in, at); }
  std::uint16_t read16(Region in, std::uint32_t at) override {
    if (in == Region::Base && at == reg::fifo::kOffset && beforeFifoRead_) {
      std::exchange(beforeFifoRead_, nullptr)();
    }
    return bus_->read16(in, at);
  }
  std::uint32_t read32(Region in, std::uint32_t at) override { return bus_->read32(in, at); }
  void write8(Region in, std::uint32_t at, std::uint8_t v) override { bus_->write8(in, at, v); }
  void write16(Region in, std::uint32_t at, std::uint16_t v) override { bus_->write16(in, at, v); }
  void write32(Region in, std::uint32_t at, std::uint32_t v) override { bus_->write32(in, at, v); }
  [[nodiscard]] bool hasInterrupts() const override { return bus_->hasInterrupts(); }
  [[nodiscard]] std::uint8_t revision() const override { return bus_->revision(); }
  [[nodiscard]] bool canReadBridge() const override { return bus_->canReadBridge(); }
  Instant now() override { return bus_->now(); }
  void sleepFor(Nanos duration) override {
    const Instant from = now();
    bus_->sleepFor(duration);
    rests_.push_back({from, now()});
  }
  Wake waitUntil(Instant deadline) override {
    const Instant from = now();
    const Wake wake = bus_->waitUntil(deadline);
    rests_.push_back({from, now()});
    return wake;
  }
  void wake() noexcept override { bus_->wake(); }

 private:
  std::unique_ptr<RegisterBus> bus_;
  std::function<void()>& beforeFifoRead_;
  std::vector<Rest>& rests_;
};

}  // namespace

CardRig::CardRig(const RigOptions& options)
    : options_(options),
      simulator_(std::make_shared<sim::Simulator>(
          sim::Options{.bits = options.fitted.value_or(options.card.model) == Model::DG ? 12 : 16,
                       .revision = options.revision,
                       .inputs = options.inputs,
                       .timing = sim::Timing::kManual,
                       .hasPostTrigger = options.hasPostTrigger,
                       .unreadableBridge = options.unreadableBridge,
                       .accessTime = options.accessTime})),
      ring_(options.ringSamples) {
  simulator_->allow(24h * 365);
  open();
}

CardRig::~CardRig() {
  close();
  board([](sim::Board& board) {
    for (std::size_t kind = 0; kind < sim::kMisuseNames.size(); ++kind) {
      EXPECT_EQ(board.misuse().byKind.at(kind), 0U) << "misuse: " << sim::kMisuseNames.at(kind);
    }
  });
}

void CardRig::open() {
  close();
  auto bus = std::make_unique<TappedBus>(simulator_->openBus(options_.interrupts), *this);
  controller_ = std::make_unique<Controller>(
      std::make_unique<RegisterCard>(std::move(bus), "simulator"), ring_, options_.card);
}

void CardRig::run(Nanos duration) {
  const Instant end = now() + duration;
  while (true) {
    const Instant next = controller_->service();
    events();
    if (now() >= end) return;
    if (controller_->failed()) return stall(end - now());
    controller_->card().timebase().waitUntil(std::min(next, end));
  }
}

void CardRig::hold(int input, double volts) {
  board([=](sim::Board& board) { board.analog().hold(input, volts); });
}

void CardRig::wireCounter(int input) {
  board([=](sim::Board& board) {
    board.analog().setSignal(input, {.kind = sim::Signal::Kind::kCounter});
  });
}

sim::Meter CardRig::meter() {
  return simulator_->with([](sim::Board& board) { return board.meter(); });
}

const std::vector<Event>& CardRig::events() {
  while (!serverStalled) {
    std::vector<Event> taken = ring_.take();
    if (taken.empty()) break;
    for (Event& event : taken) events_.push_back(std::move(event));
  }
  return events_;
}

std::vector<Segment> segmentsIn(const std::vector<Event>& events) {
  std::vector<Segment> segments;
  for (const Event& event : events) {
    if (const auto* start = std::get_if<SegmentEvent>(&event)) segments.push_back({*start, {}, {}});
    if (const auto* block = std::get_if<BlockEvent>(&event)) {
      Segment& segment = segments.at(segments.size() - 1);
      EXPECT_EQ(block->run, segment.start.run);
      EXPECT_EQ(block->firstIndex, segment.codes.size());
      segment.codes.insert(segment.codes.end(), block->codes.begin(), block->codes.end());
      segment.blocks.push_back(*block);
    }
  }
  return segments;
}

std::optional<ErrorCode> CardRig::refusal(const std::function<void(Controller&)>& commands) {
  const auto error = controller_->attempt(commands);
  return error ? std::optional{error->code()} : std::nullopt;
}

RunSettings pacedRun(int lastInput, Nanos period) {
  const auto clocks = static_cast<int>(period.count() / reg::timer::kClockPeriodNs);
  const int first = clocks > 100'000 ? 1000 : 2;
  return {.lastInput = lastInput, .divisors = {first, clocks / first}};
}

::testing::AssertionResult countsUp(const std::vector<std::int16_t>& codes, std::size_t stride) {
  for (std::size_t at = stride; at < codes.size(); at += stride) {
    // A DG's counter wraps at 12 bits.
    const bool wraps = codes[at - stride] == 2047 && codes[at] == -2048;
    if (!wraps && codes[at] != static_cast<std::int16_t>(codes[at - stride] + 1)) {
      return ::testing::AssertionFailure()
             << codes[at] << " follows " << codes[at - stride] << " at conversion " << at;
    }
  }
  return ::testing::AssertionSuccess();
}

void wireInputs(CardRig& rig, Model model, int inputs) {
  rig.wireCounter(0);
  for (int input = 1; input < inputs; ++input) {
    rig.hold(input, input * 10.0 / (model == Model::HR ? 32768 : 2048));
  }
}

::testing::AssertionResult isUnbroken(const Segment& segment, std::size_t inputs) {
  for (std::size_t at = 0; at < segment.codes.size(); ++at) {
    if (at % inputs != 0 && segment.codes[at] != static_cast<int>(at % inputs)) {
      return ::testing::AssertionFailure()
             << "input " << segment.codes[at] << " came as input " << at % inputs << " at " << at;
    }
  }
  return countsUp(segment.codes, inputs);
}

}  // namespace pci9111::testing
