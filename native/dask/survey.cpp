#include "dask/survey.h"

#include "dask/run_plan.h"

namespace pci9111::dask {
namespace {

// A DG puts the input's number in the low four bits of each word, where an HR has signal.
std::optional<Model> guessModel(Device& device) {
  bool answers = false;
  bool namesInputs = true;
  for (int input = 0; input < reg::channel::kInputs; ++input) {
    const Word word = device.convert(input, 1);
    answers = answers || word != 0xFFFF;
    namesInputs = namesInputs && (word & reg::fifo::kDgChannelMask) == input;
  }
  if (!answers) return std::nullopt;
  return namesInputs ? Model::DG : Model::HR;
}

}  // namespace

Survey surveyCard(const Library& library, const Location& location) {
  Device device(library, location);
  return {device.basePort(), device.reservedKibibytes(), kibibytesForFullRate(),
          guessModel(device)};
}

}  // namespace pci9111::dask
