#include "dask/stand-in/loaded/folder.h"

#include <sstream>
#include <utility>

namespace pci9111::standin {
namespace {

constexpr std::streamoff kLongestStatesFile = 256 * 1024;

std::string statesFile(int index) { return "states-" + std::to_string(index); }

}  // namespace

// A process ID would not do as its name, since each Wine prefix counts from the same number.
Folder::Folder(std::filesystem::path path)
    : path_(std::move(path)),
      processName_(std::to_string(std::chrono::system_clock::now().time_since_epoch().count())),
      commands_(path_ / "commands", std::ios::binary) {}

std::string Folder::read(const std::string& name) const {
  std::ostringstream text;
  text << std::ifstream(path_ / name, std::ios::binary).rdbuf();
  return text.str();
}

// A reader sees the old file or the new. A test that has ended may have removed the folder.
void Folder::replace(const std::string& name, const std::string& text) const {
  const std::filesystem::path draft = path_ / ("draft-" + processName_);
  std::ofstream(draft, std::ios::binary) << text;
  std::error_code ignored;
  std::filesystem::rename(draft, path_ / name, ignored);
}

Options Folder::options() const {
  Options options{.cards = {}, .driver = false};
  std::istringstream setup(read("setup"));
  setup >> options.driver >> options.reservedKibibytes >> options.resetClearsOutputs;
  std::string model;
  for (double errorPpm = 0; setup >> model >> errorPpm;) {
    options.cards.push_back({model == "DG" ? Model::DG : Model::HR, errorPpm});
  }
  return options;
}

std::optional<std::string> Folder::nextCommand() {
  // Wine's C library reads nothing more after the end of a file, until it has been told to seek.
  commands_.clear();
  commands_.seekg(commandBytesRead_);
  std::string command;
  const bool isWholeLine = std::getline(commands_, command).good();
  if (!isWholeLine) return std::nullopt;
  commandBytesRead_ += std::ssize(command) + 1;
  return command;
}

int Folder::readCount(const std::string& name) const {
  int count = 0;
  std::istringstream(read(name)) >> count;
  return count;
}

void Folder::writeCount(const std::string& name, int count) const {
  replace(name, std::to_string(count) + "\n");
}

std::optional<CardState> Folder::lastState(int index) const {
  std::istringstream states(read(statesFile(index)));
  std::optional<CardState> last;
  CardState state;
  Pins& pins = state.pins;
  while (states >> pins.analogCode >> pins.digital >> pins.edo >> pins.edoMode >> state.running) {
    last = state;
  }
  return last;
}

void Folder::addState(int index, const CardState& state) const {
  const auto& [analogCode, digital, edo, edoMode] = state.pins;
  std::ofstream file(path_ / statesFile(index), std::ios::binary | std::ios::app);
  file << analogCode << ' ' << digital << ' ' << edo << ' ' << edoMode << ' ' << state.running
       << std::endl;
  if (file.tellp() < kLongestStatesFile) return;
  file.close();
  const std::string text = read(statesFile(index));
  replace(statesFile(index), text.substr(text.find('\n', text.size() / 2) + 1));
}

void Folder::writeMisuse(const MisuseCounts& counts) const {
  std::string text;
  for (const auto& [kind, count] : counts) text += kind + " " + std::to_string(count) + "\n";
  replace("misuse-" + processName_, text);
}

}  // namespace pci9111::standin
