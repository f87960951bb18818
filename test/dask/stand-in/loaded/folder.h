#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

#include "dask/stand-in/options.h"

namespace pci9111::standin {

// What outlasts a process.
struct CardState {
  Pins pins;
  bool running = false;

  bool operator==(const CardState&) const = default;
};

// The files through which test/support/dask.ts and the loaded stand-in talk. Each holds lines of
// words, and all are in the folder `stand-in` beside the library.
//
//   setup         The options. Written by the test.
//   commands      Added to by the test.
//   obeyed        How many of those some process has obeyed.
//   states-N      Card N's states, the latest last.
//   openings-N    How often card N has been opened.
//   misuse-X      The counts of process X.
class Folder {
 public:
  explicit Folder(std::filesystem::path path);

  // Without a setup, there is no driver.
  [[nodiscard]] Options options() const;
  std::optional<std::string> nextCommand();

  [[nodiscard]] int readCount(const std::string& name) const;
  void writeCount(const std::string& name, int count) const;

  [[nodiscard]] std::optional<CardState> lastState(int index) const;
  // A long file loses its older half.
  void addState(int index, const CardState& state) const;
  void writeMisuse(const MisuseCounts& counts) const;

 private:
  [[nodiscard]] std::string read(const std::string& name) const;
  void replace(const std::string& name, const std::string& text) const;

  std::filesystem::path path_;
  std::string processName_;
  std::ifstream commands_;
  std::streamoff commandBytesRead_ = 0;
};

}  // namespace pci9111::standin
