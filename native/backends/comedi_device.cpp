#include "backends/comedi_device.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cerrno>
#include <vector>

#include "backends/comedi_abi.h"

namespace pci9111::backends {
namespace {

constexpr unsigned kAnalogIn = 0;
constexpr unsigned kAnalogOut = 1;
constexpr unsigned kDigitalIn = 2;
constexpr unsigned kDigitalOut = 3;

// Comedi's samples are offset binary; the card's are two's complement.
std::uint16_t cardWord(unsigned sample) { return static_cast<std::uint16_t>(sample ^ 0x8000U); }

// Comedi numbers the ranges as the card numbers its gains.
unsigned channelAt(int input, int gain) {
  const auto range = static_cast<unsigned>(std::countr_zero(static_cast<unsigned>(gain)));
  return static_cast<unsigned>(input) | range << comedi::kRangeShift;
}

}  // namespace

ComediDevice::ComediDevice(const std::string& path) : file_(path, O_RDWR | O_NONBLOCK) {
  requireOurDriver();
  lockSubdevices();
  enlargeBuffer();
}

void ComediDevice::requireOurDriver() {
  comedi::DeviceInfo info{};
  const bool answered = ioctl(descriptor(), comedi::kDeviceInfo, &info) == 0;
  info.driverName.back() = '\0';
  const std::string driver = info.driverName.data();
  if (!answered || driver != "adl_pci9111") {
    throw CardError(ErrorCode::InvalidArgument, file_.name() +
                                                    " is not a device of the adl_pci9111 driver" +
                                                    (answered ? ", but of " + driver : "") + ".");
  }
  if (info.streamingInput != static_cast<int>(kAnalogIn)) {
    throw CardError(ErrorCode::NotSupported, "The kernel got no interrupt for " + file_.name() +
                                                 ", so it cannot acquire. Use `backend: pci`.");
  }
}

void ComediDevice::lockSubdevices() {
  for (const unsigned long subdevice : {kAnalogIn, kAnalogOut, kDigitalIn, kDigitalOut}) {
    if (ioctl(descriptor(), comedi::kLock, subdevice) == 0) continue;
    if (errno == EBUSY) throw heldElsewhere(file_);
    file_.fail("lock");
  }
}

// The kernel's buffer starts at 0.1 s of the top rate. Anyone may raise it to the limit, 10 s.
void ComediDevice::enlargeBuffer() {
  comedi::BufferConfig buffer{};
  if (ioctl(descriptor(), comedi::kBufferConfig, &buffer) != 0) file_.fail("query the buffer of");
  buffer.size = buffer.maximumSize;
  buffer.maximumSize = 0;  // leaves the limit alone, which only root may set
  if (ioctl(descriptor(), comedi::kBufferConfig, &buffer) != 0) file_.fail("size the buffer of");
}

void ComediDevice::execute(unsigned instruction, unsigned subdevice, unsigned channel,
                           std::span<unsigned> data) {
  comedi::Instruction request{.code = instruction,
                              .count = static_cast<unsigned>(data.size()),
                              .data = data.data(),
                              .subdevice = subdevice,
                              .channel = channel};
  if (ioctl(descriptor(), comedi::kInstruction, &request) < 0) file_.fail("use");
}

void ComediDevice::writeAnalog(std::uint16_t code) {
  std::array<unsigned, 1> sample{code};
  execute(comedi::kWrite, kAnalogOut, 0, sample);
}

void ComediDevice::writeDigital(std::uint16_t word) {
  std::array<unsigned, 2> maskAndBits{0xFFFF, word};
  execute(comedi::kBits, kDigitalOut, 0, maskAndBits);
}

std::uint16_t ComediDevice::readDigital() {
  std::array<unsigned, 2> maskAndBits{};
  execute(comedi::kBits, kDigitalIn, 0, maskAndBits);
  return static_cast<std::uint16_t>(maskAndBits[1]);
}

std::uint16_t ComediDevice::convert(int input, int gain) {
  std::array<unsigned, 1> sample{};
  execute(comedi::kRead, kAnalogIn, channelAt(input, gain), sample);
  return cardWord(sample[0]);
}

void ComediDevice::startStream(const RunSettings& run, std::optional<Nanos> pacerPeriod) {
  const auto inputs = static_cast<unsigned>(run.inputsPerScan());
  std::vector<unsigned> channels(inputs);
  for (unsigned place = 0; place < inputs; ++place) {
    channels[place] = channelAt(run.inputAt(place), run.gain);
  }
  const comedi::Event conversion =
      pacerPeriod ? comedi::Event{comedi::kTimer, static_cast<unsigned>(pacerPeriod->count())}
                  : comedi::Event{comedi::kExternal, 0};
  comedi::Command command{.subdevice = kAnalogIn,
                          .start = {comedi::kNow, 0},
                          .scanBegin = {comedi::kFollow, 0},
                          .convert = conversion,
                          .scanEnd = {comedi::kCount, inputs},
                          .stop = {comedi::kNever, 0},
                          .channels = channels.data(),
                          .channelCount = inputs};
  // The kernel refuses a period that it would have to round, so success means the exact period.
  if (ioctl(descriptor(), comedi::kCommand, &command) < 0) file_.fail("start acquiring from");
}

std::optional<std::size_t> ComediDevice::readStream(std::span<std::uint16_t> words) {
  const ssize_t bytes = read(descriptor(), words.data(), words.size_bytes());
  if (bytes < 0 && (errno == EAGAIN || errno == EINTR)) return 0;
  // The stream has no end of its own, so one that ended was cut short by a full FIFO or buffer.
  if (bytes == 0 || (bytes < 0 && errno == EPIPE)) return std::nullopt;
  if (bytes < 0) file_.fail("read");
  const auto received = words.first(static_cast<std::size_t>(bytes) / sizeof(std::uint16_t));
  for (auto& word : received) word = cardWord(word);
  return received.size();
}

void ComediDevice::cancelStream() noexcept {
  ioctl(descriptor(), comedi::kCancel, static_cast<unsigned long>(kAnalogIn));
}

}  // namespace pci9111::backends
