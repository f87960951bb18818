#include "slot.h"

#include <cstring>
#include <span>

namespace virtual_card {
namespace {

using pci9111::Region;
using pci9111::sim::Board;
namespace reg = pci9111::reg;

constexpr std::uint32_t kAllOnes = 0xFFFF'FFFF;
constexpr std::uint32_t kCommand = 0x04;
constexpr std::uint32_t kRevisionAndClass = 0x08;
constexpr std::uint32_t kBridgeBar = 0x10 + 4 * reg::kBridgeBar;
constexpr std::uint32_t kBaseBar = 0x10 + 4 * reg::kBaseBar;
constexpr std::uint32_t kInterrupt = 0x3C;
constexpr std::uint32_t kDataAcquisitionClass = 0x1180'0000;
constexpr std::uint32_t kIoBar = 1;
constexpr std::uint32_t kPinA = 0x0100;

void store(std::span<std::uint8_t> space, std::uint32_t offset, std::uint32_t value) {
  std::memcpy(&space[offset], &value, sizeof value);
}

std::uint32_t load(std::span<const std::uint8_t> space, std::uint32_t offset, unsigned size) {
  std::uint32_t value = 0;
  std::memcpy(&value, &space[offset], size);
  return value;
}

}  // namespace

Slot::Slot(pci9111::sim::Simulator& simulator, std::uint8_t revision) : simulator_(simulator) {
  store(config_, 0, std::uint32_t{reg::kDeviceId} << 16 | reg::kVendorId);
  store(config_, kRevisionAndClass, kDataAcquisitionClass | revision);
  store(config_, kBridgeBar, kIoBar);
  store(config_, kBaseBar, kIoBar);
  store(config_, kInterrupt, kPinA);
  // A PCI 2.1 target: it decodes ports and memory, and has no bus mastering or INTx-disable bit.
  store(writable_, kCommand, 0x0003);
  store(writable_, kBridgeBar, ~(reg::kBridgeSize - 1));
  store(writable_, kBaseBar, ~(reg::kBaseSize - 1));
  store(writable_, kInterrupt, 0x00FF);
}

std::uint32_t Slot::readConfig(std::uint32_t offset, unsigned size) {
  const bool gone = simulator_.with([](Board& board) { return board.unplugged(); });
  return gone || offset + size > config_.size() ? kAllOnes : load(config_, offset, size);
}

void Slot::writeConfig(std::uint32_t offset, unsigned size, std::uint32_t value) {
  for (std::uint32_t at = offset; at < offset + size && at < config_.size(); ++at, value >>= 8) {
    config_[at] = (config_[at] & ~writable_[at]) | (value & writable_[at]);
  }
}

std::optional<std::pair<Region, std::uint32_t>> Slot::decode(std::uint32_t port) const {
  const std::uint32_t inBridge = port - (load(config_, kBridgeBar, 4) & ~kIoBar);
  const std::uint32_t inBase = port - (load(config_, kBaseBar, 4) & ~kIoBar);
  if (inBridge < reg::kBridgeSize) return {{Region::Bridge, inBridge}};
  if (inBase < reg::kBaseSize) return {{Region::Base, inBase}};
  return std::nullopt;
}

std::uint32_t Slot::readPort(std::uint32_t port, unsigned size) {
  const auto at = decode(port);
  if (!at) return kAllOnes;
  return simulator_.with(
      [&](Board& board) { return board.read(at->first, at->second, static_cast<int>(size)); });
}

void Slot::writePort(std::uint32_t port, unsigned size, std::uint32_t value) {
  const auto at = decode(port);
  if (!at) return;
  simulator_.with(
      [&](Board& board) { board.write(at->first, at->second, static_cast<int>(size), value); });
}

}  // namespace virtual_card
