#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "card/error.h"
#include "card/types.h"
#include "dask/library.h"
#include "platform/machine_lock.h"

namespace pci9111::dask {

struct Location {
  Model model = Model::HR;
  int index = 0;     // among the PC's DG and HR cards together
  std::string lock;  // the name of a MachineLock
};

// The library would not register the card. With AccessDenied, it has not reached the card at all.
class NotRegistered : public CardError {
 public:
  using CardError::CardError;
};

enum class Port : Word { Digital = 0, Extended = 1 };

struct Flags {
  bool halfFull = false;
  bool full = false;
  bool allOnes = false;  // as from a missing card, but also from one during a run
};

struct Progress {
  bool stopped = false;
  std::int64_t position = 0;  // in the ring
};

// A card that is registered with the library, for as long as this object lasts. Each method is one
// request, and throws DeviceFailure if the library reports an error. The library does not notice
// a card that is gone.
class Device {
 public:
  // Leaves EDO undriven. Throws InvalidState if the lock is held, and NotRegistered.
  Device(const Library& library, const Location& location);
  ~Device();
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  [[nodiscard]] Model model() const { return model_; }
  [[nodiscard]] std::int64_t reservedKibibytes() const;
  [[nodiscard]] Nanos actualPeriod(Nanos wanted) const;
  [[nodiscard]] std::uint32_t basePort() const;  // 0 if the library does not tell

  void writeAnalog(Word code);
  void writePort(Port port, Word value);
  Word readPort(Port port);
  void setEdoMode(EdoMode mode);
  Word convert(int input, int gain);
  // These return nullopt if the library refuses, as it may outside a run.
  std::optional<Flags> tryFlags();
  std::optional<Word> tryCounter();

  // Without a period, the external clock is used.
  void prepareRun(std::optional<Nanos> period);
  void startRun(const RunSettings& run, std::optional<Nanos> period, std::int64_t ringWords);
  void stopRun() noexcept;
  Flags flags();
  Progress progress();
  // Empty unless a half of the ring is ready.
  std::vector<Word> takeHalf();
  bool ringHasOverrun();

 private:
  template <typename... Parameters, typename... Arguments>
  Result attempt(const Function<Word, Parameters...>& function, Arguments... arguments) const;
  template <typename... Parameters, typename... Arguments>
  void request(const Function<Word, Parameters...>& function, Arguments... arguments) const;

  Library library_;
  Model model_;
  std::unique_ptr<platform::MachineLock> lock_;
  Word card_ = 0;
  bool running_ = false;
  std::vector<Word> runBuffer_;
};

}  // namespace pci9111::dask
