#include "service/host/service.h"

#include "service/host/controls.h"
#include "service/host/server_process.h"
#include "service/log.h"
#include "service/node.h"
#include "service/permissions.h"
#include "service/supervisor.h"

namespace pci9111::service {
namespace {

constexpr DWORD kTickMs = 250;
constexpr std::size_t kOutputInEvent = 8000;

// A clock that stops while the PC sleeps.
Milliseconds timeAwake() {
  ULONGLONG ticks = 0;
  QueryUnbiasedInterruptTime(&ticks);
  return Milliseconds(ticks / 10'000);
}

// Does what the supervisor decides.
class Host final : public Actions {
 public:
  explicit Host(Controls& controls) : controls_(controls) {}

  Outcome run() {
    Supervisor supervisor(*this);
    for (;;) {
      if (const auto outcome = supervisor.advance(timeAwake())) return *outcome;
      const bool hasEnded = awaitEvent();
      copyOutput();
      for (const Request request : controls_.take()) supervisor.request(request);
      if (!hasEnded) continue;
      supervisor.serverEnded(exitCodeOf(server_->process()), timeAwake());
      server_.reset();
    }
  }

  void startServer() override {
    lastOutput_.clear();
    server_.emplace();
    note("Started the server as process " + std::to_string(GetProcessId(server_->process().get())) +
         ".");
  }

  void askServerToStop() override { server_->askToStop(); }
  void reportStopping() override { controls_.reportStopping(); }
  void allowSleep() override { controls_.allowSleep(); }
  void note(const std::string& text) override { logLine(text); }

  void alert(const std::string& text) override {
    logLine(text);
    logErrorEvent(lastOutput_.empty() ? text
                                      : text + "\n\nThe server's last output:\n" + lastOutput_);
  }

 private:
  // True if the server has ended.
  bool awaitEvent() {
    const HANDLE events[] = {controls_.arrival().get(),
                             server_ ? server_->process().get() : nullptr};
    return WaitForMultipleObjects(server_ ? 2 : 1, events, FALSE, kTickMs) == WAIT_OBJECT_0 + 1;
  }

  void copyOutput() {
    const std::string output = server_ ? server_->takeOutput() : "";
    if (output.empty()) return;
    logOutput(output);
    lastOutput_ += output;
    if (lastOutput_.size() > kOutputInEvent) {
      lastOutput_.erase(0, lastOutput_.size() - kOutputInEvent);
    }
  }

  Controls& controls_;
  std::optional<ServerProcess> server_;
  std::string lastOutput_;
};

// An unexpected exception ends the host. The server then stops safely, and Windows restarts the
// host.
void WINAPI serviceMain(DWORD, wchar_t**) {
  Controls& controls = *new Controls;
  Claim claim;
  try {
    // The folder may have been deleted since the install, and then anyone could have recreated it.
    claim = claimSettingsFolder();
  } catch (const std::runtime_error& error) {
    // Not logged to service.log, which is in that untrusted folder.
    logErrorEvent(error.what());
    return controls.reportStopped(Outcome::BadSettings);
  }
  controls.reportRunning();
  logLine("The service host runs as process " + std::to_string(GetCurrentProcessId()) + ".");
  controls.reportStopped(Host(controls).run());
}

}  // namespace

void runService() {
  // In a service nobody could answer a dialog about a crash or a missing DLL. Node inherits this.
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
  std::wstring name = kServiceName;
  const SERVICE_TABLE_ENTRYW services[] = {{name.data(), serviceMain}, {nullptr, nullptr}};
  if (StartServiceCtrlDispatcherW(services)) return;
  throw std::runtime_error("`run` is for Windows itself. To start the service: net start pci9111");
}

}  // namespace pci9111::service
