#include "backends/pci_bus.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "backends/file.h"
#include "backends/port_range.h"
#include "card/system_timebase.h"

namespace pci9111::backends {
namespace {

// One of the card's I/O ranges: by port instructions if its first port is given, else through its
// sysfs file, where a read or write of 1, 2 or 4 bytes is one port access of that width.
class Window {
 public:
  Window(const std::string& folder, int bar, std::uint32_t size, const std::uint16_t* firstPort)
      : file_(folder + "/resource" + std::to_string(bar), O_RDWR), size_(size) {
    // The kernel lets any number of programs use the ports, so our programs take this lock.
    if (flock(file_.descriptor(), LOCK_EX | LOCK_NB) != 0) throw heldElsewhere(file_);
    if (firstPort != nullptr) ports_.emplace(*firstPort, size);
  }

  template <typename Value>
  Value read(std::uint32_t offset) {
    requireInside(offset, sizeof(Value));
    if (ports_) return static_cast<Value>(ports_->read(offset, sizeof(Value)));
    Value value{};
    if (pread(file_.descriptor(), &value, sizeof value, offset) != sizeof value) file_.fail("read");
    return value;
  }

  template <typename Value>
  void write(std::uint32_t offset, Value value) {
    requireInside(offset, sizeof value);
    if (ports_) {
      ports_->write(offset, sizeof value, value);
    } else if (pwrite(file_.descriptor(), &value, sizeof value, offset) != sizeof value) {
      file_.fail("write to");
    }
  }

 private:
  // The next port may be another device's.
  void requireInside(std::uint32_t offset, std::size_t width) const {
    if (offset + width <= size_) return;
    throw CardError(ErrorCode::DeviceFailure,
                    "Offset " + std::to_string(offset) + " is outside " + file_.name() + ".");
  }

  File file_;
  std::uint32_t size_;
  std::optional<PortRange> ports_;
};

class PciBus final : public SystemTimebase<RegisterBus> {
 public:
  explicit PciBus(const PciLocation& at)
      : bridge_(at.folder, reg::kBridgeBar, reg::kBridgeSize,
                at.ports ? &at.ports->bridge : nullptr),
        base_(at.folder, reg::kBaseBar, kBaseSizeUsed, at.ports ? &at.ports->base : nullptr),
        revision_(at.revision),
        canReadBridge_(at.canReadBridge) {}

  std::uint8_t read8(Region region, std::uint32_t offset) override {
    return window(region).read<std::uint8_t>(offset);
  }
  std::uint16_t read16(Region region, std::uint32_t offset) override {
    return window(region).read<std::uint16_t>(offset);
  }
  std::uint32_t read32(Region region, std::uint32_t offset) override {
    return window(region).read<std::uint32_t>(offset);
  }
  void write8(Region region, std::uint32_t offset, std::uint8_t value) override {
    window(region).write(offset, value);
  }
  void write16(Region region, std::uint32_t offset, std::uint16_t value) override {
    window(region).write(offset, value);
  }
  void write32(Region region, std::uint32_t offset, std::uint32_t value) override {
    window(region).write(offset, value);
  }

  // Nothing in the kernel would serve the card's interrupt, whose line other devices may share.
  [[nodiscard]] bool hasInterrupts() const override { return false; }
  [[nodiscard]] std::uint8_t revision() const override { return revision_; }
  [[nodiscard]] bool canReadBridge() const override { return canReadBridge_; }

 private:
  // The range's true length is unconfirmed, so claim no more than its last register.
  static constexpr std::uint32_t kBaseSizeUsed = reg::interrupt_clear::kOffset + 2;

  Window& window(Region region) { return region == Region::Bridge ? bridge_ : base_; }

  Window bridge_;
  Window base_;
  std::uint8_t revision_;
  bool canReadBridge_;
};

}  // namespace

bool mayUsePorts(Ports ports) {
  try {
    const PortRange trial(ports.base, 1);
    return true;
  } catch (const CardError&) {
    return false;
  }
}

std::unique_ptr<RegisterBus> openPciBus(const PciLocation& location) {
  return std::make_unique<PciBus>(location);
}

}  // namespace pci9111::backends
