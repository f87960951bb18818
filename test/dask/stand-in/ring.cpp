#include "dask/stand-in/ring.h"

#include <algorithm>
#include <utility>

namespace pci9111::standin {

void Ring::put(std::span<const std::uint16_t> words) {
  while (!words.empty()) {
    const int half = position() < halfSize() ? 0 : 1;
    const std::size_t room = (half == 0 ? halfSize() : words_.size()) - position();
    const std::size_t count = std::min(room, words.size());
    std::copy_n(words.data(), count, words_.data() + position());
    total_ += count;
    words = words.subspan(count);
    if (count == room) complete(half);
  }
}

// The driver turns to the other half at once, so the reader has one half's time for each.
void Ring::complete(int half) {
  ready_[half] = uncopied_[half] = true;
  if (uncopied_[1 - half]) overrun_ = true;
}

bool Ring::takeReady() {
  if (!std::exchange(ready_[due_], false)) return false;
  due_ = 1 - due_;
  return true;
}

void Ring::copyHalf(int half, std::uint16_t* target) {
  std::copy_n(words_.data() + half * halfSize(), halfSize(), target);
  uncopied_[half] = false;
}

}  // namespace pci9111::standin
