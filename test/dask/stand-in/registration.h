#pragma once

#include "dask/stand-in/driver.h"

namespace pci9111::standin {

// What the library keeps for one card ID, and the checks that it makes before it asks the driver.
// Each method is the exported function of a like name.
class Registration {
 public:
  Registration(Driver& driver, Tally& tally, U16 type, U16 index, U32 reservedKibibytes)
      : driver_(driver),
        tally_(tally),
        type_(type),
        index_(index),
        reservedKibibytes_(reservedKibibytes) {}

  Driver& driver() { return driver_; }
  // As the caller gave it, whichever model is fitted.
  [[nodiscard]] U16 type() const { return type_; }
  [[nodiscard]] U16 index() const { return index_; }
  [[nodiscard]] U32 reservedKibibytes() const { return reservedKibibytes_; }

  // Analog inputs (registration_runs.cpp).
  struct Start {
    U16 input;
    bool scan;
    U16 range;
    U16* buffer;
    U32 count;
    F64 rate;
    U16 mode;
  };
  Result readChannel(U16 input, U16 range, U16& word);
  Result actualRate(F64 wanted, F64& actual);
  Result configure(const RunConfig& config);
  Result setDoubleBuffer(bool on);
  Result start(const Start& call);
  Result halfReady(Boolean& ready, Boolean& stopped);
  Result transfer(U16* half);
  Result overrun(U16 operation, U16* flag);
  Result check(Boolean& stopped, U32& count);
  Result clear(U32& count);
  Result status(U16& status);

  // Outputs, lines and counter 0 (registration_lines.cpp).
  Result configureAnalog(U16 polarity);
  Result writeAnalog(U16 channel, I16 code);
  Result readInputPort(U16 port, U32& value);
  Result writeOutputPort(U16 port, U32 value);
  Result readOutputPort(U16 port, U32& value);
  Result configureEdo(U16 mode);
  Result setUpCounter(U16 counter, U16 mode, U32 count, U16 bcd);
  Result readCounter(U16 counter, U32& count);
  Result updateCounter(U16 counter, U32 count);
  Result clearCounter(U16 counter, U16 outputLevel);

 private:
  Result badArgument(Result error) { return tally_.refuse("badArgument", error); }
  Result checkInput(U16 input, U16 range);
  Result checkRate(F64 rate);
  Result checkStart(const Start& call);
  Result checkAsynchronous();
  Result checkDoubleBuffered();
  void fillBuffer();

  Driver& driver_;
  Tally& tally_;
  U16 type_;
  U16 index_;
  U32 reservedKibibytes_;
  bool configured_ = false;
  bool doubleBuffer_ = false;
  U16* buffer_ = nullptr;  // the caller's, until a single-buffered run has been copied there
  int notedHalf_ = 0;
  bool halfAnnounced_ = false;
  int halvesLeftByClear_ = 0;
};

}  // namespace pci9111::standin
