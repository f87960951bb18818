#pragma once

#include <memory>
#include <string>

#include "card/base_registers.h"
#include "card/card.h"
#include "card/conversions.h"
#include "card/counters.h"
#include "card/interrupts.h"
#include "card/register_bus.h"

namespace pci9111 {

// The driver: a Card on its registers, whether real or simulated. A DG and an HR differ only in
// the words that they return, so it need not know which it has.
class RegisterCard final : public Card {
 public:
  RegisterCard(std::unique_ptr<RegisterBus> bus, std::string backend);
  RegisterCard(const RegisterCard&) = delete;
  RegisterCard& operator=(const RegisterCard&) = delete;
  ~RegisterCard() override;

  [[nodiscard]] const Capabilities& capabilities() const override { return capabilities_; }
  Timebase& timebase() override { return *bus_; }

  void writeAnalog(std::uint16_t code) override { writeWord(reg::analog_out::kOffset, code); }
  void writeDigital(std::uint16_t word) override { writeWord(reg::digital::kOffset, word); }
  std::uint16_t readDigital() override { return readWord(reg::digital::kOffset); }

  std::uint16_t convertOnce(const SingleReading& reading) override;
  Started start(const RunSettings& settings) override;
  Collected collect(std::vector<std::uint16_t>& words, bool flush) override;
  void stop() override;

  ExtendedLines readExtended() override;
  void writeExtended(std::uint8_t lines) override { writeWord(reg::extended::kOffset, lines); }
  EdoMode edoMode() override;
  void setEdoMode(EdoMode mode) override;

  void programCounter(int counter, const CounterProgram& program) override;
  CounterState readCounter(int counter) override { return counters_.read(counter); }
  int latchCounter(int counter) override { return counters_.latch(counter); }
  CounterState stopCounter(int counter) override;

  void setInterruptSources(const InterruptSources& sources) override {
    interrupts_.setSources(sources);
  }
  InterruptStatus readInterrupts() override { return interrupts_.status(); }
  void clearInterrupts() override { interrupts_.clear(); }
  void watchExternalEdges(bool watch) override { interrupts_.watchEdges(watch); }
  bool takeExternalEdge() override { return interrupts_.takeEdge(); }
  RegisterSnapshot readRegisters() override;

 private:
  std::uint16_t readWord(std::uint32_t offset);
  void writeWord(std::uint32_t offset, std::uint16_t word);
  std::uint16_t readBridgeControl();
  void requireCounterFree(int counter) const;

  std::unique_ptr<RegisterBus> bus_;
  Capabilities capabilities_;
  BaseRegisters registers_;
  Counters counters_;
  Interrupts interrupts_;
  std::optional<RunSettings> run_;
  std::unique_ptr<Conversions> conversions_;
  bool triggered_ = false;
};

}  // namespace pci9111
