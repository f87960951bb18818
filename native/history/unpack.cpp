#include "history/unpack.h"

#include <algorithm>

namespace pci9111::history {

void unpackCodes(Bytes packed, std::span<std::int16_t> codes, const Kernels& with) {
  ByteReader reader(packed);
  for (std::size_t start = 0; start < codes.size(); start += kGroup) {
    const auto group = codes.subspan(start, std::min(kGroup, codes.size() - start));
    const unsigned head = reader.byte();
    const unsigned order = head >> 5;
    const unsigned width = head & 31;
    if (order > 3 || width > 16) throw Unreadable("some codes are packed in an unknown way");
    unsigned patches = reader.byte();

    const Bytes residuals = reader.rest();
    reader.take((group.size() * width + 7) / 8);
    with.readResiduals(residuals, width, group);
    for (; patches > 0; --patches) {
      const std::size_t position = reader.byte();
      if (position >= group.size()) throw Unreadable("a patch lies outside its group");
      group[position] = reader.fixed<std::int16_t>();
    }
    with.addUp(group, order, pastOf(codes, start));
  }
}

}  // namespace pci9111::history
