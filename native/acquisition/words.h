// The two models' FIFO words.
#pragma once

#include <cstdint>

#include "card/error.h"
#include "card/types.h"

namespace pci9111 {

// A shift, since a division would round a DG's negative words wrongly.
constexpr std::int16_t codeOf(Model model, std::uint16_t word) {
  const auto value = static_cast<std::int16_t>(word);
  return model == Model::DG ? static_cast<std::int16_t>(value >> reg::fifo::kDgCodeShift) : value;
}

// Only a DG's word carries its channel. With a multiplexer, that is the card's own input, 0 to 15.
constexpr bool mayBeFrom(Model model, std::uint16_t word, int input) {
  return model != Model::DG ||
         (word & reg::fifo::kDgChannelMask) == (input & reg::channel::kInputMask);
}

inline CardError wrongModelError() {
  return {ErrorCode::DeviceFailure,
          "The samples do not carry the channel numbers that a DG gives. If the card is a "
          "PCI-9111HR, set its model to HR."};
}

}  // namespace pci9111
