// The stand-in on a clock that the test steps. Numbers in these tests are the real library's, and
// are written out so that they check the stand-in's own constants.
#pragma once

#include <gtest/gtest.h>

#include <numeric>
#include <optional>
#include <vector>

#include "dask/stand-in/functions.h"
#include "dask/stand-in/stand_in.h"
#include "platform/signal_handlers.h"

namespace pci9111::standin {

using namespace std::chrono_literals;
using Words = std::vector<U16>;

// What input 0's `counter` signal gives on an HR.
inline Words counting(U16 first, std::size_t count) {
  Words words(count);
  std::iota(words.begin(), words.end(), first);
  return words;
}

class Desk : public testing::Test {
 protected:
  void install(const Options& options) {
    dask.reset();
    dask.emplace(options, [this] { return now; });
  }

  // Registers the first card as an HR, which gets ID 0.
  void open(const Options& options = {}) {
    install(options);
    ASSERT_EQ(Register_Card(21, 0), 0);
  }

  // A double-buffered run on the pacer, at ±10 V.
  I16 start(U16 lastInput, U32 count, F64 rate) {
    EXPECT_EQ(AI_9111_Config(0, 1, 0, 0), 0);
    EXPECT_EQ(AI_AsyncDblBufferMode(0, 1), 0);
    halfSize = count / 2;
    return AI_ContScanChannels(0, lastInput, 1, nullptr, count, rate, 2);
  }

  // Lets the first so many conversions of a run at 1,000 a second end, and no more.
  void convert(int conversions) {
    now += conversions * 1ms + (midPeriod ? 0us : 500us);
    midPeriod = true;
  }

  static bool halfReady() {
    Boolean ready = 7;
    Boolean stopped = 7;
    EXPECT_EQ(AI_AsyncDblBufferHalfReady(0, &ready, &stopped), 0);
    return ready != 0;
  }

  [[nodiscard]] Words transfer() const {
    Words half(halfSize);
    EXPECT_EQ(AI_AsyncDblBufferTransfer(0, half.data()), 0);
    return half;
  }

  Words nextHalf() {
    EXPECT_TRUE(halfReady());
    return transfer();
  }

  // The result of a function that takes these arguments and then a pointer to it.
  template <typename Value, typename Function, typename... Arguments>
  static Value ask(Function function, Arguments... arguments) {
    Value value{};
    EXPECT_EQ(function(0, arguments..., &value), 0);
    return value;
  }

  static bool overrun() { return ask<U16>(AI_AsyncDblBufferOverrun, 0) != 0; }
  static U16 status() { return ask<U16>(AI_ContStatus); }
  static U16 reading(U16 input, U16 range) { return ask<U16>(AI_ReadChannel, input, range); }
  static U32 clear() { return ask<U32>(AI_AsyncClear); }
  static U32 progress() {
    Boolean stopped = 0;
    return ask<U32>(AI_AsyncCheck, &stopped);
  }
  static bool stopped() {
    Boolean stopped = 0;
    ask<U32>(AI_AsyncCheck, &stopped);
    return stopped != 0;
  }

  template <typename Action>
  auto onBoard(Action&& action) {
    return dask->simulator().with(std::forward<Action>(action));
  }

  void expectMisuse(const MisuseCounts& counts) { expected = counts; }
  void TearDown() override { EXPECT_EQ(dask->misuse(), expected); }

  platform::SignalHandlersKept handlers;
  Instant now{1h};
  std::optional<Installed> dask;
  std::size_t halfSize = 0;
  bool midPeriod = false;
  MisuseCounts expected;
};

}  // namespace pci9111::standin
