#pragma once

#include <cstdint>
#include <span>

#include "card/error.h"
#include "card/registers.h"
#include "card/timebase.h"

namespace pci9111 {

enum class Region { Bridge, Base };

inline constexpr const char* kUnreadableBridge =
    "The card's PLX 9050 bridge cannot be read at its present address, so EDO, multiplexers, "
    "interrupt transfers, interrupt flags and edge events are unavailable. "
    "`pci9111 probe` shows what to do.";

// The seam between the driver and a card, real or simulated.
//
// One thread creates, uses and destroys a bus, since port permissions are granted per thread; only
// wake() may be called from another. Destroying it releases the card and changes no output.
// Accesses reach the card in call order, and block no longer than the access itself.
// A card that has left the bus ignores writes and reads as all ones, without an error. An access
// that the operating system refuses throws CardError(DeviceFailure).
class RegisterBus : public Timebase {
 public:
  virtual std::uint8_t read8(Region region, std::uint32_t offset) = 0;
  virtual std::uint16_t read16(Region region, std::uint32_t offset) = 0;
  virtual std::uint32_t read32(Region region, std::uint32_t offset) = 0;
  virtual void write8(Region region, std::uint32_t offset, std::uint8_t value) = 0;
  virtual void write16(Region region, std::uint32_t offset, std::uint16_t value) = 0;
  virtual void write32(Region region, std::uint32_t offset, std::uint32_t value) = 0;

  // Reads the FIFO once for each word. Override it where there is a faster way.
  virtual void readFifo(std::span<std::uint16_t> words) {
    for (auto& word : words) word = read16(Region::Base, reg::fifo::kOffset);
  }

  // Whether waitUntil() can return Interrupt. If not, the driver keeps the card's PCI interrupt
  // disabled, and serves the interrupt transfers by polling the bridge's latches.
  [[nodiscard]] virtual bool hasInterrupts() const = 0;

  // The PCI revision ID.
  [[nodiscard]] virtual std::uint8_t revision() const = 0;

  // False for a PLX 9050 at an address with bit 7 set, where writes work but reads are wrong.
  [[nodiscard]] virtual bool canReadBridge() const = 0;

  void requireReadableBridge() const {
    if (!canReadBridge()) throw CardError(ErrorCode::NotSupported, kUnreadableBridge);
  }

  // True only for an elastic simulator, where a late read loses nothing. Otherwise the driver
  // counts an overrun whenever the elapsed time shows that the FIFO may have filled unnoticed.
  [[nodiscard]] virtual bool queuesOverflow() const { return false; }
};

}  // namespace pci9111
