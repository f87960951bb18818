#include "dask/dask_rig.h"

#include <unistd.h>

#include <string_view>

namespace pci9111::testing {

DaskRig::DaskRig(const DaskRigOptions& options)
    : standIn({.cards = {{options.card.model, options.clockErrorPpm}},
               .reservedKibibytes = options.reservedKibibytes,
               .wait = [this](Nanos duration) { time->skip(duration); }},
              [this] { return time->now(); }),
      library(dask::bindLibrary(standin::symbol, "stand-in")),
      location{options.card.model, 0, ownLock()},
      options_(options.card) {
  const double voltsPerCode = 10.0 / (options.card.model == Model::HR ? 32768 : 2048);
  board([=](sim::Board& board) {
    for (int input = 1; input < 16; ++input) board.analog().hold(input, input * voltsPerCode);
  });
  if (options.open) open();
}

DaskRig::~DaskRig() {
  close();
  EXPECT_EQ(standIn.misuse(), standin::MisuseCounts{});
}

void DaskRig::open() {
  close();
  controller_ =
      std::make_unique<Controller>(dask::openDaskCard(library, location, time), ring_, options_);
}

void DaskRig::run(Nanos duration) {
  const Instant end = now() + duration;
  while (now() < end && !controller_->failed()) {
    beforeService();
    const Instant next = controller_->service();
    events();
    time->waitUntil(std::min(next, end));
  }
}

const std::vector<Event>& DaskRig::events() {
  for (auto taken = ring_.take(); !taken.empty(); taken = ring_.take()) {
    for (Event& event : taken) events_.push_back(std::move(event));
  }
  return events_;
}

::testing::AssertionResult DaskRig::isSound(std::size_t inputs) {
  for (const Segment& segment : segments()) {
    if (auto result = isUnbroken(segment, inputs); !result) return result;
  }
  return ::testing::AssertionSuccess();
}

std::string ownLock(int index) {
  return "pci9111-test-" + std::to_string(getpid()) + "-" + std::to_string(index);
}

RunSettings externalRun(int lastInput, Nanos period) {
  return {.clock = SampleClock::External, .lastInput = lastInput, .externalPeriod = period};
}

CardError errorOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const CardError& error) {
    return error;
  }
  ADD_FAILURE() << "Nothing was thrown.";
  return {ErrorCode::Timeout, ""};
}

::testing::AssertionResult mentions(const CardError& error,
                                    std::initializer_list<const char*> parts) {
  for (const char* part : parts) {
    if (std::string_view(error.what()).find(part) == std::string_view::npos) {
      return ::testing::AssertionFailure() << '"' << part << "\" is not in: " << error.what();
    }
  }
  return ::testing::AssertionSuccess();
}

}  // namespace pci9111::testing
