// The part of the kernel's comedi interface that we use. It is declared here because Linux ships
// <linux/comedi.h> only since 5.17. test/kernel checks these layouts against that header.
#pragma once

#include <sys/ioctl.h>

#include <array>

namespace pci9111::backends::comedi {

struct DeviceInfo {
  unsigned version;
  unsigned subdevices;
  std::array<char, 20> driverName;
  std::array<char, 20> boardName;
  int streamingInput;  // a subdevice, or -1
  int streamingOutput;
  std::array<int, 30> reserved;
};

// Sizes are in bytes; 0 leaves one as it is. The kernel fills in both.
struct BufferConfig {
  unsigned subdevice;
  unsigned flags;
  unsigned maximumSize;
  unsigned size;
  std::array<unsigned, 4> reserved;
};

inline constexpr unsigned kRangeShift = 16;  // within a channel word

inline constexpr unsigned kRead = 0x0400'0000;
inline constexpr unsigned kWrite = 0x0800'0001;
inline constexpr unsigned kBits = 0x0C00'0002;  // data: a mask of lines to write, and all levels

struct Instruction {
  unsigned code = 0;
  unsigned count = 0;
  unsigned* data = nullptr;
  unsigned subdevice = 0;
  unsigned channel = 0;
  std::array<unsigned, 3> reserved{};
};

// What causes an event of a command.
inline constexpr unsigned kNever = 0x01;
inline constexpr unsigned kNow = 0x02;
inline constexpr unsigned kFollow = 0x04;
inline constexpr unsigned kTimer = 0x10;  // the argument is in nanoseconds
inline constexpr unsigned kCount = 0x20;
inline constexpr unsigned kExternal = 0x40;

struct Event {
  unsigned source = 0;
  unsigned argument = 0;
};

struct Command {
  unsigned subdevice = 0;
  unsigned flags = 0;
  Event start;
  Event scanBegin;
  Event convert;
  Event scanEnd;
  Event stop;
  unsigned* channels = nullptr;
  unsigned channelCount = 0;
  void* unusedData = nullptr;
  unsigned unusedLength = 0;
};

inline constexpr unsigned long kDeviceInfo = _IOR('d', 1, DeviceInfo);
inline constexpr unsigned long kLock = _IO('d', 5);
inline constexpr unsigned long kCancel = _IO('d', 7);
inline constexpr unsigned long kCommand = _IOR('d', 9, Command);
inline constexpr unsigned long kInstruction = _IOR('d', 12, Instruction);
inline constexpr unsigned long kBufferConfig = _IOR('d', 13, BufferConfig);

}  // namespace pci9111::backends::comedi
