#include "simulator/simulator.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "card/error.h"

namespace pci9111::sim {

class Simulator::Bus final : public RegisterBus {
 public:
  Bus(std::shared_ptr<Simulator> simulator, bool interrupts)
      : card_(std::move(simulator)),
        interrupts_(interrupts),
        timesUnplugged_(card_->board_.timesUnplugged()) {}
  Bus(const Bus&) = delete;
  Bus& operator=(const Bus&) = delete;

  ~Bus() override {
    const std::lock_guard lock(card_->mutex_);
    card_->busOpen_ = false;
    card_->becameIdle_.notifyAll();
  }

  std::uint8_t read8(Region region, std::uint32_t offset) override {
    return static_cast<std::uint8_t>(read(region, offset, 1));
  }
  std::uint16_t read16(Region region, std::uint32_t offset) override {
    return static_cast<std::uint16_t>(read(region, offset, 2));
  }
  std::uint32_t read32(Region region, std::uint32_t offset) override {
    return read(region, offset, 4);
  }
  void write8(Region region, std::uint32_t offset, std::uint8_t value) override {
    write(region, offset, 1, value);
  }
  void write16(Region region, std::uint32_t offset, std::uint16_t value) override {
    write(region, offset, 2, value);
  }
  void write32(Region region, std::uint32_t offset, std::uint32_t value) override {
    write(region, offset, 4, value);
  }

  void readFifo(std::span<std::uint16_t> words) override {
    if (isSlow()) return RegisterBus::readFifo(words);
    const std::lock_guard lock(card_->mutex_);
    card_->catchUp();
    if (connected()) return card_->board_.readFifo(words);
    std::ranges::fill(words, 0xFFFF);
  }

  [[nodiscard]] bool hasInterrupts() const override { return interrupts_; }
  [[nodiscard]] std::uint8_t revision() const override { return card_->options_.revision; }
  [[nodiscard]] bool canReadBridge() const override { return !card_->options_.unreadableBridge; }
  [[nodiscard]] bool queuesOverflow() const override {
    return card_->options_.timing == Timing::kElastic;
  }

  Instant now() override { return card_->now(); }

  void sleepFor(Nanos duration) override {
    if (!card_->manual()) {
      platform::sleepAtLeast(duration);
      return;
    }
    card_->advance(duration);
  }

  Wake waitUntil(Instant deadline) override {
    const std::int64_t until = Nanos(std::max(deadline, card_->origin_) - card_->origin_).count();
    std::unique_lock lock(card_->mutex_);
    for (;;) {
      if (std::exchange(woken_, false)) return Wake::Woken;
      // Slow accesses move time past what was allowed. Pause, or a busy owner would never idle.
      if (card_->manual() && isSlow() && card_->manualTime_ > card_->allowedUntil_) {
        card_->pause(lock, until);
        continue;
      }
      const std::int64_t elapsed = card_->elapsed();
      card_->board_.advanceTo(elapsed);
      const bool listening = interrupts_ && connected();
      if (listening && card_->board_.interrupting()) return Wake::Interrupt;
      if (elapsed >= until) return Wake::Deadline;
      card_->pause(lock, std::min(until, listening ? card_->board_.earliestInterrupt() : kNever));
    }
  }

  void wake() noexcept override {
    const std::lock_guard lock(card_->mutex_);
    woken_ = true;
    card_->idle_ = false;
    card_->changed_.notifyAll();
  }

 private:
  [[nodiscard]] bool connected() const {
    return !card_->busSevered_ && card_->board_.timesUnplugged() == timesUnplugged_;
  }

  [[nodiscard]] bool isSlow() const { return card_->options_.accessTime > Nanos{0}; }

  // A port access keeps the processor busy until it ends.
  void spendAccessTime() {
    if (!isSlow()) return;
    const Nanos duration = card_->options_.accessTime;
    if (card_->manual()) return card_->advance(duration);
    for (const Instant end = now() + duration; now() < end;) {
    }
  }

  std::uint32_t read(Region region, std::uint32_t offset, int bytes) {
    spendAccessTime();
    const std::lock_guard lock(card_->mutex_);
    card_->catchUp();
    return connected() ? card_->board_.read(region, offset, bytes) : 0xFFFF'FFFF;
  }

  void write(Region region, std::uint32_t offset, int bytes, std::uint32_t value) {
    spendAccessTime();
    const std::lock_guard lock(card_->mutex_);
    card_->catchUp();
    if (connected()) card_->board_.write(region, offset, bytes, value);
  }

  std::shared_ptr<Simulator> card_;
  bool interrupts_;
  std::uint64_t timesUnplugged_;
  bool woken_ = false;
};

Simulator::Simulator(const Options& options)
    : options_(options),
      origin_(options.origin.value_or(std::chrono::steady_clock::now())),
      board_(options) {}

std::unique_ptr<RegisterBus> Simulator::openBus(bool interrupts) {
  const std::lock_guard lock(mutex_);
  if (board_.unplugged()) {
    throw CardError(ErrorCode::DeviceFailure, "The simulated card is unplugged.");
  }
  if (busOpen_) throw CardError(ErrorCode::InvalidState, "The simulated card is already open.");
  auto bus = std::make_unique<Bus>(shared_from_this(), interrupts);
  busOpen_ = true;
  busSevered_ = false;
  idle_ = false;
  return bus;
}

std::int64_t Simulator::elapsed() const {
  return manual() ? manualTime_ : Nanos(std::chrono::steady_clock::now() - origin_).count();
}

Instant Simulator::now() {
  if (!manual()) return std::chrono::steady_clock::now();
  const std::lock_guard lock(mutex_);
  return origin_ + Nanos(manualTime_);
}

void Simulator::pause(std::unique_lock<std::mutex>& lock, std::int64_t until) {
  constexpr std::int64_t kLongestWaitNs = 60'000'000'000;  // Keeps a far deadline from overflowing.
  if (!manual()) {
    changed_.waitUntil(lock, origin_ + Nanos(std::min(until, elapsed() + kLongestWaitNs)));
  } else if (manualTime_ < allowedUntil_) {
    manualTime_ = std::min(until, allowedUntil_);
  } else {
    idle_ = true;
    becameIdle_.notifyAll();
    changed_.wait(lock);
    idle_ = false;
  }
}

void Simulator::requireManual() const {
  if (!manual()) throw std::logic_error("Time can be stepped only under manual timing.");
}

void Simulator::advance(Nanos duration) {
  requireManual();
  with([&](Board&) { manualTime_ += std::max<std::int64_t>(duration.count(), 0); });
}

void Simulator::allow(Nanos duration) {
  requireManual();
  with([&](Board&) { allowedUntil_ = std::max(allowedUntil_, manualTime_) + duration.count(); });
}

bool Simulator::idle() {
  requireManual();
  const std::lock_guard lock(mutex_);
  return isIdleLocked();
}

bool Simulator::waitUntilIdle(Nanos patience) {
  requireManual();
  std::unique_lock lock(mutex_);
  return becameIdle_.waitFor(lock, patience, [this] { return isIdleLocked(); });
}

void Simulator::severBus() {
  with([&](Board&) { busSevered_ = true; });
}

bool Simulator::isIdleLocked() {
  if (!busOpen_) manualTime_ = std::max(manualTime_, allowedUntil_);
  return idle_ || !busOpen_;
}

}  // namespace pci9111::sim
