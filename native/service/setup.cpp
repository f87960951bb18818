#include "service/setup.h"

#include <fstream>
#include <stdexcept>

#include "service/known_folder.h"
#include "service/log.h"
#include "service/node.h"
#include "service/permissions.h"
#include "service/registration.h"

namespace pci9111::service {
namespace {

constexpr DWORD kPrecompileTimeoutMs = 120'000;

void refuseUnknown(const Claim& claim) {
  if (claim.isNew || isRemembered(claim.folder)) return;
  throw std::runtime_error(
      "The service cannot trust " + textOf(settingsFolder()) +
      ", because the installer did not create it. Rename it, and install again. If you trust "
      "everything in it, you can instead give the MSI ADOPT_SETTINGS=1, or run `pci9111-service "
      "adopt` before `setup`.");
}

void writeFirstSettings(const Path& program) {
  if (std::filesystem::exists(settingsFile())) return;
  const Path draft = settingsFile().concat(L".new");
  // Copied as text, so that the lines end in CR LF, which an old Notepad needs.
  std::ifstream example(program / L"config\\windows\\pci9111.yaml");
  std::ofstream copy(draft);
  copy << example.rdbuf();
  copy.close();
  if (!copy) throw std::runtime_error("Cannot write " + textOf(draft) + ". Is the disk full?");
  std::filesystem::rename(draft, settingsFile());
  logLine("Wrote " + textOf(settingsFile()) + ", which serves a simulated card.");
}

// V8's compiled code suits only the Node that made it, so the package cannot bring it along.
void precompile(const Path& program) {
  const Handle node = startNode({.program = program,
                                 .script = L"server\\setup\\warm-up.js",
                                 .workingFolder = program,
                                 .flags = DETACHED_PROCESS});
  // It opens no card, so it may be killed.
  if (WaitForSingleObject(node.get(), kPrecompileTimeoutMs) == WAIT_TIMEOUT) {
    TerminateProcess(node.get(), 1);
  }
  if (exitCodeOf(node) != 0) logLine("The libraries were not precompiled, so starts are slower.");
}

// An administrator who has turned the service off may have given the card to another program.
void startIfAutomatic(const Registration& service) {
  if (!service.startsAtBoot()) return logLine("Not started: the start type is not Automatic.");
  try {
    service.start();
  } catch (const std::runtime_error& error) {
    logLine(error.what());
    logErrorEvent(error.what());
  }
}

std::optional<Registration> serviceOf(const Path& program) {
  std::optional<Registration> service = Registration::find();
  if (service && !service->runs(program / kHostName)) service.reset();
  return service;
}

}  // namespace

void setUp(const Path& program) {
  const std::optional<Registration> earlier = Registration::find();
  checkProgramFolder(program);
  const Claim claim = claimSettingsFolder();
  // An installed service already uses the folder, whose ID may have changed if the disk was cloned.
  if (!earlier) refuseUnknown(claim);
  rememberFolder(claim.folder);
  writeFirstSettings(program);
  precompile(program);
  if (earlier) earlier->stop();
  registerEventSource(program / kHostName);
  startIfAutomatic(Registration::make(program / kHostName));
}

void adoptSettings() { rememberFolder(claimSettingsFolder().folder); }

void release(const Path& program) {
  if (const auto service = serviceOf(program)) service->stop();
  std::error_code ignored;
  std::filesystem::remove_all(program / L"dist\\libraries\\compiled", ignored);
}

bool tearDown(const Path& program) {
  release(program);
  const auto service = serviceOf(program);
  if (!service) return false;
  service->remove();
  unregisterEventSource();
  return true;
}

}  // namespace pci9111::service
