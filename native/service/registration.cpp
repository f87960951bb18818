#include "service/registration.h"

#include <stdexcept>

#include "service/supervisor.h"

namespace pci9111::service {
namespace {

constexpr DWORD kStatusPollMs = 100;
// Longer than kStopTimeout, after which the host gives up and still has to report that.
constexpr DWORD kStopWaitMs = Milliseconds(kStopTimeout + std::chrono::seconds(10)).count();

std::wstring commandFor(const Path& host) { return quoted(host) + L" run"; }

}  // namespace

Registration::ServiceHandle Registration::openManager() {
  ServiceHandle manager(OpenSCManagerW(nullptr, nullptr, SC_MANAGER_CREATE_SERVICE));
  check(manager != nullptr, "manage services");
  return manager;
}

std::optional<Registration> Registration::find() {
  const ServiceHandle manager = openManager();
  ServiceHandle service(OpenServiceW(manager.get(), kServiceName, SERVICE_ALL_ACCESS));
  if (service) return Registration(std::move(service));
  check(GetLastError() == ERROR_SERVICE_DOES_NOT_EXIST, "open the service pci9111");
  return std::nullopt;
}

Registration Registration::make(const Path& host) {
  const std::wstring command = commandFor(host);
  std::optional<Registration> made = find();
  if (made) {
    check(ChangeServiceConfigW(made->service_.get(), SERVICE_NO_CHANGE, SERVICE_NO_CHANGE,
                               SERVICE_NO_CHANGE, command.c_str(), nullptr, nullptr, nullptr,
                               nullptr, nullptr, nullptr),
          "change the service pci9111");
  } else {
    const ServiceHandle manager = openManager();
    ServiceHandle service(CreateServiceW(manager.get(), kServiceName, L"PCI-9111 OPC UA server",
                                         SERVICE_ALL_ACCESS, SERVICE_WIN32_OWN_PROCESS,
                                         SERVICE_AUTO_START, SERVICE_ERROR_NORMAL, command.c_str(),
                                         nullptr, nullptr, nullptr, nullptr, nullptr));
    check(service != nullptr, "create the service pci9111");
    made = Registration(std::move(service));
  }
  made->describe();
  return std::move(*made);
}

void Registration::describe() const {
  const auto set = [&](DWORD part, auto value) {
    check(ChangeServiceConfig2W(service_.get(), part, &value), "configure the service pci9111");
  };
  wchar_t purpose[] =
      L"Serves the ADLINK PCI-9111 over OPC UA. Stopping it sets the outputs to their safe values.";
  set(SERVICE_CONFIG_DESCRIPTION, SERVICE_DESCRIPTIONW{purpose});
  // Windows repeats the last action for ever. It acts only if the host dies, and not if the host
  // stops with an error, as after a mistake in the settings.
  SC_ACTION restart{SC_ACTION_RESTART, Milliseconds(kRestartDelay).count()};
  set(SERVICE_CONFIG_FAILURE_ACTIONS,
      SERVICE_FAILURE_ACTIONSW{INFINITE, nullptr, nullptr, 1, &restart});
  set(SERVICE_CONFIG_PRESHUTDOWN_INFO, SERVICE_PRESHUTDOWN_INFO{kStopWaitMs});
}

bool Registration::runs(const Path& host) const {
  return lstrcmpiW(config().command.c_str(), commandFor(host).c_str()) == 0;
}

bool Registration::startsAtBoot() const { return config().startType == SERVICE_AUTO_START; }

void Registration::start() const {
  check(StartServiceW(service_.get(), 0, nullptr), "start the service pci9111");
}

void Registration::stop() const {
  SERVICE_STATUS_PROCESS now = status();
  if (now.dwCurrentState == SERVICE_STOPPED) return;
  const Handle host(OpenProcess(SYNCHRONIZE, FALSE, now.dwProcessId));
  const ULONGLONG deadline = GetTickCount64() + kStopWaitMs;
  while (now.dwCurrentState != SERVICE_STOPPED && GetTickCount64() < deadline) {
    SERVICE_STATUS ignored;
    // A service that is still starting accepts no control, so this may have to be sent later.
    if (now.dwCurrentState == SERVICE_RUNNING) {
      ControlService(service_.get(), SERVICE_CONTROL_STOP, &ignored);
    }
    Sleep(kStatusPollMs);
    now = status();
  }
  if (now.dwCurrentState != SERVICE_STOPPED ||
      now.dwServiceSpecificExitCode == static_cast<DWORD>(Outcome::ServerStillRuns)) {
    throw std::runtime_error(
        "The server does not stop. Check the outputs, end its node.exe, and try again.");
  }
  // The host's file can be replaced only when its process has gone.
  if (host) WaitForSingleObject(host.get(), kStopWaitMs);
}

void Registration::remove() const {
  check(DeleteService(service_.get()) || GetLastError() == ERROR_SERVICE_MARKED_FOR_DELETE,
        "remove the service pci9111");
}

Registration::Config Registration::config() const {
  union {
    QUERY_SERVICE_CONFIGW config;
    BYTE withStrings[8192];  // The most that Windows returns
  } found{};
  DWORD needed = 0;
  check(QueryServiceConfigW(service_.get(), &found.config, sizeof found, &needed),
        "read the configuration of the service pci9111");
  return {found.config.lpBinaryPathName, found.config.dwStartType};
}

SERVICE_STATUS_PROCESS Registration::status() const {
  SERVICE_STATUS_PROCESS found{};
  DWORD needed = 0;
  check(QueryServiceStatusEx(service_.get(), SC_STATUS_PROCESS_INFO,
                             reinterpret_cast<BYTE*>(&found), sizeof found, &needed),
        "read the state of the service pci9111");
  return found;
}

}  // namespace pci9111::service
