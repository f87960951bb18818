#include "dask/errors.h"

#include "platform/system.h"

namespace pci9111::dask {
namespace {

constexpr const char* kStopOthers =
    "Stop PCIS-OPC, PCIS-DDE and any other program that uses the card.";
constexpr const char* kReinstall =
    "Install PCIS-DASK again, so that its library and driver have the same version, and reboot.";

std::string driverAdvice() {
  const std::string check = platform::isWindows()
                                ? "Check that Device Manager lists the PCI-9111 without a warning"
                                : "Check that the module p9111 is loaded and that this user may "
                                  "open /dev/PCI9111W*";
  return check + ", and that `index` counts the cards from 0. " + kStopOthers;
}

std::string meaningAndRemedy(Result error) {
  using std::string;
  switch (error) {
    case -1:
    case -5:
      return "the library does not support this on a PCI-9111. Check `model`, and install a "
             "PCIS-DASK that lists the card.";
    case -2:
    case -3:
    case -4:
      return "the library has lost count of its cards. Restart the server.";
    case kCannotOpenDriver:
    case -14:
      return "it cannot open the driver. The driver is not installed, no card has this index, or "
             "another program holds the card. " +
             driverAdvice();
    case -15:
    case -114:
      return "the driver has too little reserved memory. " + memoryAdvice();
    case -8:
      return "the driver refuses continuous acquisition, perhaps because it has no interrupt or "
             "reserved memory. " +
             memoryAdvice();
    case -17:
      return "it refuses the rate. Choose another `scanRateHz`.";
    case -24:
    case -120:
      return "the converter gave no result in time. Check that the card is seated, and reboot.";
    case -33:
    case -106:
      return string("the card is already acquiring. ") + kStopOthers;
    case -16:
    case -25:
    case -107:
    case -108:
      return string("the acquisition was stopped or changed from outside. ") + kStopOthers;
    case -37:
    case -41:
      return "the PC is short of memory or threads. Close other programs.";
    default:
      break;
  }
  if (error <= -201 && error >= -216) {
    return string("the driver failed a request. Check that the card is seated and enabled. ") +
           kStopOthers;
  }
  return string("ADLINK's function reference explains this error number. ") + kReinstall;
}

}  // namespace

std::string describeError(const std::string& function, Result error) {
  return "PCIS-DASK's " + function + " gave error " + std::to_string(error) + ": " +
         meaningAndRemedy(error);
}

std::string memoryAdvice() {
  return std::string("Reserve more for the card's analog input with ADLINK's ") +
         (platform::isWindows() ? "PciUtil" : "dask_conf") + ", and reboot.";
}

}  // namespace pci9111::dask
