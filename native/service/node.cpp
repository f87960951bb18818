#include "service/node.h"

namespace pci9111::service {

Handle startNode(const NodeCall& call) {
  const Path node = call.program / L"runtime\\node.exe";
  const Path guard = call.program / L"runtime\\own-modules.cjs";
  std::wstring command = quoted(node) + L" --require " + quoted(guard) + L" " +
                         quoted(call.program / call.script) + L" " + call.arguments;
  STARTUPINFOW startup{};
  startup.cb = sizeof startup;
  startup.dwFlags = STARTF_USESTDHANDLES;
  startup.hStdInput = call.input;
  startup.hStdOutput = call.output;
  startup.hStdError = call.errors;
  const wchar_t* folder = call.workingFolder.empty() ? nullptr : call.workingFolder.c_str();
  PROCESS_INFORMATION started{};
  if (!CreateProcessW(node.c_str(), command.data(), nullptr, nullptr, TRUE, call.flags, nullptr,
                      folder, &startup, &started)) {
    const DWORD error = GetLastError();
    fail("run " + textOf(node), error);
  }
  CloseHandle(started.hThread);
  return Handle(started.hProcess);
}

DWORD exitCodeOf(const Handle& process) {
  WaitForSingleObject(process.get(), INFINITE);
  DWORD code = 0;
  check(GetExitCodeProcess(process.get(), &code), "read Node's exit code");
  return code;
}

}  // namespace pci9111::service
