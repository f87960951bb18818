// The register map of the PCI-9111DG/HR. Constants only: the driver and the simulator share these
// and no logic.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pci9111::reg {

inline constexpr std::uint16_t kVendorId = 0x144A;
inline constexpr std::uint16_t kDeviceId = 0x9111;
inline constexpr int kBridgeBar = 1;  // I/O: the PLX 9050/9052's local configuration registers
inline constexpr int kBaseBar = 2;    // I/O: the card's own registers
inline constexpr std::uint32_t kBridgeSize = 128;
inline constexpr std::uint32_t kBaseSize = 256;

// PCI revision IDs, as far as they are known. The ID may be the bridge chip's, which is 2 at most,
// so a B2 board may report 2 as well.
inline constexpr std::uint8_t kRevisionB1 = 2;  // adds POTRG, and the plain auto-scan start
inline constexpr std::uint8_t kRevisionB2 = 3;  // adds TRGEVENT

// ---- BASE. Words at 0x00 to 0x04; elsewhere only the low byte means anything. ----

namespace fifo {  // R, 16 bits: the oldest word, which the read removes
inline constexpr std::uint32_t kOffset = 0x00;
inline constexpr std::size_t kWords = 1024;
inline constexpr std::size_t kHalfWords = 512;
inline constexpr std::uint16_t kDgChannelMask = 0x000F;  // an HR's word is all code
inline constexpr int kDgCodeShift = 4;
}  // namespace fifo

namespace analog_out {  // W, 16 bits: straight binary; cannot be read back
inline constexpr std::uint32_t kOffset = 0x00;
inline constexpr std::uint16_t kCodeMask = 0x0FFF;
}  // namespace analog_out

namespace digital {  // 16 bits. R: DI15-0. W: DO15-0, which cannot be read back
inline constexpr std::uint32_t kOffset = 0x02;
}  // namespace digital

namespace extended {  // 16 bits
inline constexpr std::uint32_t kOffset = 0x04;
inline constexpr std::uint8_t kLinesMask = 0x0F;  // R: EDI3-0. W: EDO3-0
inline constexpr int kEdoReadShift = 4;           // R: the EDO pins
}  // namespace extended

namespace channel {  // does not read back as written
inline constexpr std::uint32_t kOffset = 0x06;
inline constexpr std::uint8_t kInputMask = 0x0F;  // RW: the input, or the last one of a scan
inline constexpr int kMultiplexerShift = 4;       // W: shown on EDO3-0 in EDO mode 3
inline constexpr int kScanPositionShift = 4;      // R: the input that the scan now selects
inline constexpr int kInputs = 16;
inline constexpr int kMultiplexedInputs = 256;
}  // namespace channel

namespace gain {  // W
inline constexpr std::uint32_t kOffset = 0x08;
inline constexpr std::uint8_t kCodeMask = 0x07;  // the gain is 2 to the power of the code
inline constexpr std::uint8_t kMaxCode = 4;
}  // namespace gain

namespace status {  // R: the gain code, and four flags that are active low
inline constexpr std::uint32_t kOffset = 0x08;
inline constexpr std::uint8_t kNotEmpty = 1U << 4;     // FF_EF
inline constexpr std::uint8_t kNotHalfFull = 1U << 5;  // FF_HF
inline constexpr std::uint8_t kNotFull = 1U << 6;      // FF_FF
inline constexpr std::uint8_t kNotBusy = 1U << 7;      // AD_BUSY
}  // namespace status

namespace mode {  // does not read back as written
inline constexpr std::uint32_t kOffset = 0x0A;
inline constexpr std::uint8_t kAutoScan = 1U << 0;           // RW: ASCAN; 0 rewinds the scan
inline constexpr std::uint8_t kPacer = 1U << 1;              // RW: TPST; 0 is the software trigger
inline constexpr std::uint8_t kExternal = 1U << 2;           // RW: EITS, which overrides TPST
inline constexpr std::uint8_t kPreTrigger = 1U << 3;         // RW: PTRG
inline constexpr std::uint8_t kPostTrigger = 1U << 4;        // W: POTRG; never with PTRG
inline constexpr std::uint8_t kClearTriggerEvent = 1U << 5;  // W
inline constexpr std::uint8_t kReadIsc0 = 1U << 4;           // R
inline constexpr std::uint8_t kReadIsc1 = 1U << 5;           // R
inline constexpr std::uint8_t kReadFifoReset = 1U << 6;      // R; position unconfirmed
}  // namespace mode

namespace interrupt_control {  // does not read back as written
inline constexpr std::uint32_t kOffset = 0x0C;
inline constexpr std::uint8_t kInt1HalfFull = 1U << 0;      // W: ISC0; 0 is each conversion's end
inline constexpr std::uint8_t kInt2External = 1U << 1;      // W: ISC1; 0 is each pacer tick
inline constexpr std::uint8_t kFifoReset = 1U << 2;         // W: FFEN; 1 holds the FIFO empty
inline constexpr std::uint8_t kInt2PreTrigger = 1U << 3;    // W: ISC2; counter 0 has run out
inline constexpr std::uint8_t kReadIsc2 = 1U << 0;          // R
inline constexpr std::uint8_t kReadTriggerEvent = 1U << 1;  // R: TRGEVENT
}  // namespace interrupt_control

namespace software_trigger {  // W, any value: starts one conversion
inline constexpr std::uint32_t kOffset = 0x0E;
}  // namespace software_trigger

namespace timer {                                       // the 82C54, one byte an access
inline constexpr std::uint32_t kCounter0Offset = 0x40;  // RW
inline constexpr std::uint32_t kCounterStride = 2;
inline constexpr std::uint32_t kControlOffset = 0x46;  // W
inline constexpr int kCounters = 3;
inline constexpr int kPreTriggerCounter = 0;   // clocked by the A/D trigger, gated by CN3 pin 12
inline constexpr int kPacerFirstCounter = 1;   // clocked at 2 MHz
inline constexpr int kPacerSecondCounter = 2;  // clocked by counter 1; its output is the pacer
inline constexpr std::int64_t kClockPeriodNs = 500;

// The control word.
inline constexpr int kSelectShift = 6;
inline constexpr std::uint8_t kAccessMask = 0x30;
inline constexpr std::uint8_t kLatch = 0x00;
inline constexpr std::uint8_t kLowByte = 0x10;
inline constexpr std::uint8_t kHighByte = 0x20;
inline constexpr std::uint8_t kLowThenHigh = 0x30;
inline constexpr std::uint8_t kModeMask = 0x0E;  // modes 6 and 7 act as 2 and 3
inline constexpr int kModeShift = 1;
inline constexpr std::uint8_t kBcd = 1U << 0;

// The read-back command.
inline constexpr std::uint8_t kReadBack = 0xC0;
inline constexpr std::uint8_t kReadBackNoCount = 1U << 5;
inline constexpr std::uint8_t kReadBackNoStatus = 1U << 4;
inline constexpr std::uint8_t kReadBackCounter0 = 1U << 1;  // shifted left for counters 1 and 2

// The status byte, whose bits 5-0 repeat the control word.
inline constexpr std::uint8_t kStatusOutput = 1U << 7;
inline constexpr std::uint8_t kStatusNullCount = 1U << 6;  // the count written is not loaded yet
}  // namespace timer

namespace interrupt_clear {  // W, any value: clears both INT1 and INT2
inline constexpr std::uint32_t kOffset = 0x48;
}  // namespace interrupt_clear

namespace converter {
inline constexpr std::int64_t kConversionNs = 8'000;  // triggers are ignored meanwhile
inline constexpr std::int64_t kMinPeriodNs = 10'000;  // between triggers, for full accuracy
inline constexpr std::int64_t kSettlingNs = 100'000;  // after a write of the channel or the gain
}  // namespace converter

// ---- The bridge. ----

namespace intcsr {  // only the low byte is used
inline constexpr std::uint32_t kOffset = 0x4C;
inline constexpr std::uint8_t kInt1Enable = 1U << 0;
inline constexpr std::uint8_t kInt1ActiveHigh = 1U << 1;
inline constexpr std::uint8_t kInt1Active = 1U << 2;  // R
inline constexpr std::uint8_t kInt2Enable = 1U << 3;
inline constexpr std::uint8_t kInt2ActiveHigh = 1U << 4;
inline constexpr std::uint8_t kInt2Active = 1U << 5;  // R
inline constexpr std::uint8_t kPciEnable = 1U << 6;   // lets the two drive INTA#
inline constexpr std::uint8_t kSoftwareInterrupt = 1U << 7;
}  // namespace intcsr

namespace cntrl {  // 32 bits; the EDO mode is in the low word, which is written alone
inline constexpr std::uint32_t kOffset = 0x50;
inline constexpr std::uint16_t kPin2Mask = 0x01C0;  // function, direction and level of user pin 2
inline constexpr std::uint16_t kPin3Mask = 0x0E00;
inline constexpr std::uint16_t kEdoModeMask = kPin2Mask | kPin3Mask;
inline constexpr std::uint16_t kEdoShowsChannel = 1U << 8;  // pin 2's level
inline constexpr std::uint16_t kEdoIsInput = 1U << 11;      // pin 3's level
inline constexpr std::uint16_t kEdoInput = 0x0C80;          // mode 1
inline constexpr std::uint16_t kEdoOutput = 0x0480;         // mode 2
inline constexpr std::uint16_t kEdoChannel = 0x0580;        // mode 3
inline constexpr std::uint32_t kEepromMask = 0x0F00'0000;
inline constexpr std::uint32_t kReloadConfiguration = 1U << 29;
inline constexpr std::uint32_t kResetCard = 1U << 30;
}  // namespace cntrl

}  // namespace pci9111::reg
