// Works the card through the kernel's driver and the kernel's own header, with none of our back end
// in between, and prints what it got:
//
//   comedi-check read INPUT RANGE | analog CODE | digital WORD | scan INPUTS PERIOD_NS SCANS
#include <fcntl.h>
#include <linux/comedi.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <string>
#include <system_error>
#include <vector>

#include "backends/comedi_abi.h"

namespace {

// The back end declares the interface for itself. An ioctl's number includes its argument's size.
namespace ours = pci9111::backends::comedi;
static_assert(ours::kDeviceInfo == COMEDI_DEVINFO && ours::kLock == COMEDI_LOCK);
static_assert(ours::kCancel == COMEDI_CANCEL && ours::kCommand == COMEDI_CMD);
static_assert(ours::kInstruction == COMEDI_INSN && ours::kBufferConfig == COMEDI_BUFCONFIG);
static_assert(ours::kRead == INSN_READ && ours::kWrite == INSN_WRITE && ours::kBits == INSN_BITS);
static_assert(ours::kNever == TRIG_NONE && ours::kNow == TRIG_NOW && ours::kFollow == TRIG_FOLLOW);
static_assert(ours::kTimer == TRIG_TIMER && ours::kCount == TRIG_COUNT);
static_assert(ours::kExternal == TRIG_EXT && 1U << ours::kRangeShift == CR_PACK(0, 1, 0));
static_assert(offsetof(ours::Command, channels) == offsetof(comedi_cmd, chanlist));
static_assert(offsetof(ours::Instruction, channel) == offsetof(comedi_insn, chanspec));
static_assert(offsetof(ours::BufferConfig, size) == offsetof(comedi_bufconfig, size));
static_assert(offsetof(ours::DeviceInfo, streamingInput) ==
              offsetof(comedi_devinfo, read_subdevice));

long checked(long result) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), "comedi");
  return result;
}

unsigned execute(int device, unsigned code, unsigned subdevice, unsigned channel,
                 std::vector<unsigned> data) {
  comedi_insn request{code, static_cast<unsigned>(data.size()), data.data(), subdevice, channel,
                      {}};
  checked(ioctl(device, COMEDI_INSN, &request));
  return data.back();
}

void scan(int device, unsigned inputs, unsigned periodNs, unsigned scans) {
  std::vector<unsigned> channels;
  for (unsigned input = 0; input < inputs; ++input) channels.push_back(CR_PACK(input, 0, 0));
  comedi_cmd command{};
  command.start_src = TRIG_NOW;
  command.scan_begin_src = TRIG_FOLLOW;
  command.convert_src = TRIG_TIMER;
  command.convert_arg = periodNs;
  command.scan_end_src = command.stop_src = TRIG_COUNT;
  command.scan_end_arg = command.chanlist_len = inputs;
  command.stop_arg = scans;
  command.chanlist = channels.data();
  comedi_bufconfig buffer{0, 0, 0, 1U << 20, {}};
  checked(ioctl(device, COMEDI_BUFCONFIG, &buffer));
  checked(ioctl(device, COMEDI_CMD, &command));
  std::array<std::uint16_t, 512> samples{};
  while (const long bytes = checked(read(device, samples.data(), sizeof samples))) {
    for (long index = 0; index < bytes / 2; ++index) std::printf("%u\n", samples.at(index));
  }
}

}  // namespace

int main(int count, char** arguments) {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  const auto number = [&](int place) { return static_cast<unsigned>(std::stoul(words.at(place))); };
  const int device = static_cast<int>(checked(open("/dev/comedi0", O_RDWR)));
  if (words.at(0) == "read") {
    std::printf("%u\n", execute(device, INSN_READ, 0, CR_PACK(number(1), number(2), 0), {0}));
  } else if (words[0] == "analog") {
    execute(device, INSN_WRITE, 1, 0, {number(1)});
  } else if (words[0] == "digital") {
    execute(device, INSN_BITS, 3, 0, {0xFFFF, number(1)});
    std::printf("%u\n", execute(device, INSN_BITS, 2, 0, {0, 0}));
  } else {
    scan(device, number(1), number(2), number(3));
  }
}
