#include "service/host/controls.h"

#include <utility>

namespace pci9111::service {
namespace {

static_assert(kControlStop == SERVICE_CONTROL_STOP);
static_assert(kControlPowerEvent == SERVICE_CONTROL_POWEREVENT);
static_assert(kControlPreshutdown == SERVICE_CONTROL_PRESHUTDOWN);
static_assert(kPowerSuspend == PBT_APMSUSPEND);
static_assert(kPowerResumeByUser == PBT_APMRESUMESUSPEND);
static_assert(kPowerResume == PBT_APMRESUMEAUTOMATIC);

// A handler has to return within 30 s.
constexpr DWORD kSleepDelayMs = 25'000;
constexpr DWORD kNextReportMs = 10'000;

Handle makeEvent() {
  Handle event(CreateEventW(nullptr, FALSE, FALSE, nullptr));
  check(event != nullptr, "make an event");
  return event;
}

}  // namespace

Controls::Controls() : arrival_(makeEvent()), sleepAllowed_(makeEvent()) {
  status_ = RegisterServiceCtrlHandlerExW(kServiceName, onControl, this);
  check(status_ != nullptr, "register the service's control handler");
}

DWORD WINAPI Controls::onControl(DWORD control, DWORD event, void*, void* self) {
  const std::optional<Request> request = requestFor(control, event);
  if (request) static_cast<Controls*>(self)->receive(*request);
  const bool isKnown =
      request || control == SERVICE_CONTROL_INTERROGATE || control == SERVICE_CONTROL_POWEREVENT;
  return isKnown ? NO_ERROR : ERROR_CALL_NOT_IMPLEMENTED;
}

void Controls::receive(Request request) {
  // The caller checks the service's state as soon as this returns.
  if (request == Request::Stop || request == Request::Shutdown) reportStopping();
  {
    const std::lock_guard lock(mutex_);
    requests_.push_back(request);
    ResetEvent(sleepAllowed_.get());
  }
  SetEvent(arrival_.get());
  // Windows may go to sleep as soon as this returns.
  if (request == Request::Suspend) WaitForSingleObject(sleepAllowed_.get(), kSleepDelayMs);
}

std::vector<Request> Controls::take() {
  const std::lock_guard lock(mutex_);
  return std::exchange(requests_, {});
}

void Controls::allowSleep() {
  const std::lock_guard lock(mutex_);
  if (requests_.empty()) SetEvent(sleepAllowed_.get());
}

void Controls::reportRunning() {
  report({.dwCurrentState = SERVICE_RUNNING,
          .dwControlsAccepted =
              SERVICE_ACCEPT_STOP | SERVICE_ACCEPT_PRESHUTDOWN | SERVICE_ACCEPT_POWEREVENT});
}

void Controls::reportStopping() {
  report({.dwCurrentState = SERVICE_STOP_PENDING, .dwWaitHint = kNextReportMs});
}

void Controls::reportStopped(Outcome outcome) {
  SetEvent(sleepAllowed_.get());
  const DWORD error = outcome == Outcome::Stopped ? NO_ERROR : ERROR_SERVICE_SPECIFIC_ERROR;
  report({.dwCurrentState = SERVICE_STOPPED,
          .dwWin32ExitCode = error,
          .dwServiceSpecificExitCode = static_cast<DWORD>(outcome)});
}

void Controls::report(SERVICE_STATUS status) {
  const std::lock_guard lock(mutex_);
  if (!status_) return;
  status.dwServiceType = SERVICE_WIN32_OWN_PROCESS;
  if (status.dwCurrentState == SERVICE_STOP_PENDING) status.dwCheckPoint = ++progress_;
  SetServiceStatus(status_, &status);
  // That report closes the handle.
  if (status.dwCurrentState == SERVICE_STOPPED) status_ = nullptr;
}

}  // namespace pci9111::service
