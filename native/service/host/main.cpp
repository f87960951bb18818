// pci9111-service.exe: the service's host, and the commands that look after it.
#include <stdexcept>
#include <string_view>

#include "service/host/service.h"
#include "service/setup.h"
// This needs the Windows headers first.
#include <shellapi.h>

namespace {

using namespace pci9111::service;

constexpr char kUsage[] =
    "Usage: pci9111-service COMMAND\r\n"
    "  setup    install the service pci9111 from this folder, and start it\r\n"
    "  adopt    let setup use a settings folder that you have made yourself\r\n"
    "  remove   stop and remove the service; settings and data stay\r\n"
    "  edit     open the service's settings in Notepad, as an administrator\r\n"
    "  prompt   open an administrator's command prompt in the settings' folder";

void openAsAdministrator(const wchar_t* program, const std::wstring& arguments) {
  const Path file = systemFolder() / program;
  SHELLEXECUTEINFOW call{};
  call.cbSize = sizeof call;
  call.fMask = SEE_MASK_NOASYNC;
  call.lpVerb = L"runas";
  call.lpFile = file.c_str();
  call.lpParameters = arguments.c_str();
  call.nShow = SW_SHOWNORMAL;
  check(ShellExecuteExW(&call), "open a program as an administrator");
}

void openPrompt() {
  openAsAdministrator(L"cmd.exe", L"/k cd /d " + quoted(settingsFolder()) +
                                      L" && echo Try: pci9111 check --config pci9111.yaml");
}

void removeService() {
  if (tearDown(ownFolder())) return;
  throw std::runtime_error("No service runs from " + textOf(ownFolder()) +
                           ". `sc qc pci9111` shows where an installed one runs from.");
}

// False if there is no such command.
bool perform(std::wstring_view command) {
  if (command == L"run") {
    runService();
  } else if (command == L"setup") {
    setUp(ownFolder());
    printError("The service pci9111 is installed. Its settings are " + textOf(settingsFile()));
  } else if (command == L"adopt") {
    adoptSettings();
  } else if (command == L"remove") {
    removeService();
  } else if (command == L"edit") {
    openAsAdministrator(L"notepad.exe", quoted(settingsFile()));
  } else if (command == L"prompt") {
    openPrompt();
  } else {
    return false;
  }
  return true;
}

}  // namespace

int wmain(int count, wchar_t** arguments) {
  try {
    if (count == 2 && perform(arguments[1])) return 0;
    printError(kUsage);
    return 2;
  } catch (const std::runtime_error& error) {
    printError(error.what());
    return 1;
  }
}
