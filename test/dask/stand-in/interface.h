// The library's types, constants and error codes. They are declared here a second time, apart from
// native/dask, so that a slip in either shows as a failed test.
#pragma once

#include <cstdint>
#include <type_traits>

namespace pci9111::standin {

using I16 = std::int16_t;
using U16 = std::uint16_t;
using F64 = double;
// 4 bytes on Windows, and 8 on 64-bit Linux.
using U32 = unsigned long;
// 1 byte on Windows, and 4 on Linux.
using Boolean = std::conditional_t<sizeof(U32) == 4, std::uint8_t, std::uint32_t>;

inline constexpr U16 kTypeDg = 20;
inline constexpr U16 kTypeHr = 21;
inline constexpr int kCardIds = 32;
inline constexpr U16 kLastInput = 15;
inline constexpr U16 kRanges = 5;  // numbered from 1, for ±10 V
inline constexpr U16 kClockPacer = 1;
inline constexpr U16 kClockExternal = 2;
inline constexpr F64 kExternalRate = 10'000;
inline constexpr F64 kTopRate = 100'000;
inline constexpr U16 kTriggerPre = 1;
inline constexpr U16 kTriggerPost = 2;
inline constexpr U16 kSynchronous = 1;
inline constexpr U16 kAsynchronous = 2;
inline constexpr U16 kPortExtended = 1;  // EDI or EDO; port 0 is DI or DO

enum Result : I16 {
  kSuccess = 0,
  kUnknownCardType = -1,
  kIdTooHigh = -2,
  kTooManyCards = -3,
  kNotRegistered = -4,
  kNotSupported = -5,
  kNoSuchChannel = -6,
  kBadRange = -7,
  kRunNotAllowed = -8,
  kCannotOpenDriver = -13,
  kExceedsReservedMemory = -15,
  kDoubleBufferOff = -16,
  kBadRate = -17,
  kBadCounterMode = -18,
  kNoSuchCounter = -19,
  kBadCounterLevel = -20,
  kBadBcdChoice = -21,
  kNoAsynchronousRun = -25,
  kDoubleBufferNotAllowed = -34,
  kConfigurationFailed = -35,
  kBadCounterCount = -50,

  // The Linux driver's own, which no header lists.
  kRunActive = -106,
  kNotDoubleBuffered = -107,
  kNotAsynchronous = -108,
  kBadClock = -109,
  kCountNotWhole = -110,
  kTimedOut = -120,
};

}  // namespace pci9111::standin
