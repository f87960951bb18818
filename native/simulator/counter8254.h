#pragma once

#include <cstdint>
#include <limits>
#include <optional>

namespace pci9111::sim {

// A time or a number of clocks that is never reached.
inline constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();

// One of the three counters of an 82C54. clock() is the data sheet's rules, pulse by pulse; run()
// reaches the same state in a time that does not depend on the number of pulses.
class Counter8254 {
 public:
  // Takes bits 5-0 of a control word: access order, mode and BCD.
  void program(std::uint8_t control);
  // False if the byte completes a count that the data sheet forbids.
  bool write(std::uint8_t byte);
  std::uint8_t read();
  void latchCount();
  void latchStatus();
  void setGate(bool high);

  // One pulse on CLK. True if OUT fell.
  bool clock();

  struct Progress {
    std::int64_t clocks = 0;
    std::int64_t falls = 0;
  };
  // Applies that many pulses, or stops early at the pulse on which OUT falls for the maxFalls time.
  Progress run(std::int64_t clocks, std::int64_t maxFalls = kNever);
  // The pulses until OUT has fallen that many times, or kNever.
  [[nodiscard]] std::int64_t clocksUntilFall(std::int64_t falls) const;
  // The pulses after which the whole state repeats, or 0 if it does not.
  [[nodiscard]] std::int64_t period() const;

  [[nodiscard]] bool out() const { return out_; }
  [[nodiscard]] bool programmed() const { return control_ != 0; }
  bool operator==(const Counter8254&) const = default;

 private:
  enum class Access : std::uint8_t { kNone, kLow, kHigh, kLowThenHigh };

  [[nodiscard]] Access access() const { return static_cast<Access>(control_ >> 4); }
  [[nodiscard]] bool bcd() const { return (control_ & 1) != 0; }
  [[nodiscard]] std::int32_t modulus() const { return bcd() ? 10'000 : 65'536; }
  [[nodiscard]] bool periodic() const { return mode_ == 2 || mode_ == 3; }
  [[nodiscard]] bool startsOnGate() const { return mode_ == 1 || mode_ == 5; }
  [[nodiscard]] bool counting() const { return loaded_ && (gate_ || startsOnGate()); }
  [[nodiscard]] bool strobing() const { return mode_ >= 4 && !out_; }
  [[nodiscard]] std::uint16_t visibleCount() const;
  [[nodiscard]] std::int64_t uneventfulClocks() const;

  bool acceptCount(std::uint16_t written);
  void load();
  void countDown();
  void skip(std::int64_t clocks);

  std::uint8_t control_ = 0;
  int mode_ = 0;
  std::int32_t initial_ = 0;  // The count register, in binary; 0 until a count is written.
  std::int32_t value_ = 0;    // The counting element, in binary; a count of 0 loads the modulus.
  bool out_ = true;
  bool gate_ = true;
  bool nullCount_ = true;
  bool loadDue_ = false;   // The next pulse loads the count.
  bool gateRose_ = false;  // Since the last pulse.
  bool loaded_ = false;
  bool expired_ = false;  // The one-off modes act on the first pass through zero only.
  bool oddHalf_ = false;  // Mode 3: an odd count keeps OUT high for one pulse more.
  bool readHighNext_ = false;
  std::optional<std::uint8_t> lowByte_;
  std::optional<std::uint16_t> latchedCount_;
  std::optional<std::uint8_t> latchedStatus_;
};

}  // namespace pci9111::sim
