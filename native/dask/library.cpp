#include "dask/library.h"

#include "card/error.h"
#include "platform/shared_library.h"
#include "platform/system.h"

namespace pci9111::dask {
namespace {

std::string installAdvice() {
  const std::string file = platform::isWindows() ? "PCI-Dask64.dll" : "libpci_dask64.so";
  return "Install ADLINK's 64-bit PCIS-DASK, and give the full path of its " + file +
         " as `library`.";
}

std::string explain(const platform::LibraryError& error, const std::string& path) {
  using Reason = platform::LibraryError::Reason;
  const std::string library = "The library " + path;
  const std::string detail = std::string(" (") + error.what() + "). ";
  switch (error.reason()) {
    case Reason::Missing:
      return library + " does not exist" + detail + installAdvice();
    case Reason::WrongArchitecture:
      return library + " is 32-bit, or for another processor" + detail + installAdvice();
    case Reason::MissingDependency:
      return library + " needs another library that is missing" + detail +
             "Install PCIS-DASK again with ADLINK's installer, rather than copy the one file.";
    case Reason::Other:
      break;
  }
  return library + " cannot be loaded" + detail + installAdvice();
}

}  // namespace

Library bindLibrary(const Lookup& find, const std::string& path) {
  std::string missing;
  const auto bind = [&find](auto& function) {
    function.address = reinterpret_cast<decltype(function.address)>(find(function.name));
    return function.address != nullptr;
  };
  const auto require = [&](auto&... functions) {
    ((missing += bind(functions) ? "" : std::string(", ") + functions.name), ...);
  };

  Library library;
  require(library.registerCard, library.releaseCard, library.configure, library.readChannel,
          library.startChannel, library.startScan, library.doubleBufferMode, library.halfReady,
          library.transfer, library.overrun, library.check, library.clear, library.status,
          library.reservedMemory, library.actualRate, library.writeAnalog, library.readPort,
          library.writePort, library.configureEdo);
  bind(library.readCounter);
  bind(library.baseAddress);
  if (missing.empty()) return library;
  const std::string lacks = library.registerCard.address == nullptr
                                ? " is not PCIS-DASK: it lacks the function Register_Card. "
                                : " is too old: it lacks " + missing.substr(2) + ". ";
  throw CardError(ErrorCode::NotSupported, "The library " + path + lacks + installAdvice());
}

Library loadLibrary(const std::string& path) {
  try {
    const platform::SharedLibrary file(path);
    return bindLibrary([&file](const char* name) { return file.find(name); }, path);
  } catch (const platform::LibraryError& error) {
    throw CardError(ErrorCode::NotSupported, explain(error, path));
  }
}

}  // namespace pci9111::dask
