#pragma once

#include <stdexcept>
#include <string>

namespace pci9111 {

// Each has a code of the same name in the server's RefusalCode.
enum class ErrorCode {
  OutOfRange,
  InvalidArgument,
  InvalidState,
  NotSupported,
  AccessDenied,
  DeviceFailure,  // the card is gone or misbehaves, and must be closed and opened again
  Timeout,
};

// The message is shown to users: it says what is wrong and, if possible, what to do. With any code
// but DeviceFailure, the call that throws has changed nothing.
class CardError : public std::runtime_error {
 public:
  CardError(ErrorCode code, const std::string& message)
      : std::runtime_error(message), code_(code) {}
  [[nodiscard]] ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace pci9111
