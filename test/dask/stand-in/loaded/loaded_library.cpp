// The stand-in as a shared library: on the real clock, and worked through its Folder.
#include <limits>
#include <sstream>

#include "dask/stand-in/library.h"
#include "dask/stand-in/loaded/folder.h"
#include "dask/stand-in/system.h"
#include "platform/time.h"

namespace pci9111::standin {
namespace {

constexpr Nanos kOpenersCheckInterval = std::chrono::milliseconds{50};

std::string openingsFile(int index) { return "openings-" + std::to_string(index); }

Options withRealWaits(Options options) {
  options.wait = platform::sleepAtLeast;
  return options;
}

class LoadedLibrary final : public Library {
 public:
  explicit LoadedLibrary(Folder folder)
      : Library(withRealWaits(folder.options()), std::chrono::steady_clock::now),
        folder_(std::move(folder)),
        openingsSeen_(cardCount()) {
    repeatLastingCommands();
    for (int index = 0; index < cardCount(); ++index) statesSeen_.push_back(stateOf(index));
  }

 private:
  void beforeCall() override {
    while (const auto command = folder_.nextCommand()) {
      obey(*command, true);
      folder_.writeCount("obeyed", ++commandsRead_);
      recordStates();
    }
    noticeOtherOpeners();
  }

  void beforeOpening(int index) override {
    openingsSeen_[index] = folder_.readCount(openingsFile(index)) + 1;
    folder_.writeCount(openingsFile(index), openingsSeen_[index]);
    if (!driver(index).isOpen()) takeOver(index);
  }

  void afterCall() override {
    recordStates();
    MisuseCounts misuse = tally().counts();
    if (misuse == misuseSeen_) return;
    folder_.writeMisuse(misuse);
    misuseSeen_ = std::move(misuse);
  }

  // A fault that was to happen once has happened to an earlier process.
  void repeatLastingCommands() {
    for (const int obeyed = folder_.readCount("obeyed"); commandsRead_ < obeyed; ++commandsRead_) {
      obey(folder_.nextCommand().value_or(""), false);
    }
  }

  void obey(const std::string& command, bool isNew) {
    std::istringstream words(command);
    std::string verb;
    words >> verb;
    if (verb == "fail") {
      std::string function;
      int code = 0;
      int times = 0;
      words >> function >> code >> times;
      return failCall(function, code, isNew || times == kAlways ? times : 0);
    }
    int index = 0;
    double value = 0;
    words >> index >> value;
    Driver& card = driver(index);
    if (verb == "lose" && isNew) card.loseConversions(static_cast<int>(value));
    if (verb == "clock") card.setExternalClock(value);
    card.slot().with([&](sim::Board& board) {
      if (verb == "unplugged") board.setUnplugged(value != 0);
      if (verb == "cut") board.wiring().deadInterrupt = value != 0;
      if (verb == "hold") board.analog().hold(static_cast<int>(value), voltsIn(words));
    });
  }

  static double voltsIn(std::istream& words) {
    double volts = 0;
    return words >> volts ? volts : std::numeric_limits<double>::quiet_NaN();
  }

  // Each process has a simulator of its own, which starts where the last one left off.
  void takeOver(int index) {
    const std::optional<CardState> state = folder_.lastState(index);
    if (!state) return;
    driver(index).slot().restore(state->pins);
    if (state->running && !driver(index).running()) driver(index).inheritRun();
    statesSeen_[index] = *state;
  }

  void noticeOtherOpeners() {
    const Instant now = std::chrono::steady_clock::now();
    if (now < nextOpenersCheck_) return;
    nextOpenersCheck_ = now + kOpenersCheckInterval;
    for (int index = 0; index < cardCount(); ++index) {
      if (!driver(index).isOpen()) continue;
      const int openings = folder_.readCount(openingsFile(index));
      if (openings <= openingsSeen_[index]) continue;
      openingsSeen_[index] = openings;
      driver(index).prepareForOpener();
    }
  }

  CardState stateOf(int index) { return {driver(index).slot().pins(), driver(index).running()}; }

  void recordStates() {
    for (int index = 0; index < cardCount(); ++index) {
      const CardState state = stateOf(index);
      if (state == statesSeen_[index]) continue;
      folder_.addState(index, state);
      statesSeen_[index] = state;
    }
  }

  Folder folder_;
  int commandsRead_ = 0;
  std::vector<int> openingsSeen_;
  std::vector<CardState> statesSeen_;
  MisuseCounts misuseSeen_;
  Instant nextOpenersCheck_;
};

}  // namespace

// It is never destroyed, because a card's thread may still be calling it as the process exits.
Library* presentLibrary() {
  static auto* const library = new LoadedLibrary(Folder(ownFile().parent_path() / "stand-in"));
  return library;
}

}  // namespace pci9111::standin
