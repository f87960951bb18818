// The service as Windows' service control manager knows it.
#pragma once

#include <optional>
#include <type_traits>

#include "service/system.h"

namespace pci9111::service {

class Registration {
 public:
  // Nothing, if there is no such service.
  static std::optional<Registration> find();
  // Creates the service, or points it at this host. That keeps the start type and the account.
  static Registration make(const Path& host);

  bool runs(const Path& host) const;
  bool startsAtBoot() const;

  void start() const;
  // Returns once the host has ended. Throws if the server is left running.
  void stop() const;
  void remove() const;

 private:
  using ServiceHandle =
      std::unique_ptr<std::remove_pointer_t<SC_HANDLE>, Releaser<CloseServiceHandle>>;
  struct Config {
    std::wstring command;
    DWORD startType;
  };

  explicit Registration(ServiceHandle service) : service_(std::move(service)) {}
  static ServiceHandle openManager();
  void describe() const;
  Config config() const;
  SERVICE_STATUS_PROCESS status() const;

  ServiceHandle service_;
};

}  // namespace pci9111::service
