#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace pci9111::standin {

// The driver's memory for one run, and what it knows of the two halves.
class Ring {
 public:
  explicit Ring(std::size_t words = 0) : words_(words) {}

  // Goes round, over whatever is there.
  void put(std::span<const std::uint16_t> words);
  [[nodiscard]] std::span<const std::uint16_t> words() const { return words_; }
  [[nodiscard]] std::size_t position() const { return total_ % words_.size(); }
  [[nodiscard]] std::uint64_t total() const { return total_; }

  // The half that the reader is due next.
  [[nodiscard]] int dueHalf() const { return due_; }
  // Whether that half is complete. A yes is given once, and makes the other half due.
  bool takeReady();
  void copyHalf(int half, std::uint16_t* target);

  [[nodiscard]] bool overrun() const { return overrun_; }
  void clearOverrun() { overrun_ = false; }

 private:
  [[nodiscard]] std::size_t halfSize() const { return words_.size() / 2; }
  void complete(int half);

  std::vector<std::uint16_t> words_;
  std::uint64_t total_ = 0;
  std::array<bool, 2> ready_{};
  std::array<bool, 2> uncopied_{};
  int due_ = 0;
  bool overrun_ = false;
};

}  // namespace pci9111::standin
