// pci9111.exe: runs the command line with the package's own Node. A batch file would interpret
// quotes, "%" and "&" itself, and ask a question after Ctrl-C.
#include <stdexcept>

#include "service/node.h"

namespace {

using namespace pci9111::service;

// The arguments as they were typed. A program's name has quotes, but no escapes.
std::wstring typedArguments() {
  const wchar_t* rest = GetCommandLineW();
  for (bool isQuoted = false; *rest && (isQuoted || (*rest != L' ' && *rest != L'\t')); ++rest) {
    if (*rest == L'"') isQuoted = !isQuoted;
  }
  return rest;
}

// Node gets Ctrl-C too. This process stays, so that the prompt returns when the server has stopped.
BOOL WINAPI leaveToNode(DWORD) { return TRUE; }

// Node 22 aborts in a console whose title is empty, as after `start "" pci9111 serve`.
void nameUntitledConsole() {
  wchar_t title[MAX_PATH]{};
  GetConsoleTitleW(title, MAX_PATH);
  if (title[0] == L'\0') SetConsoleTitleW(L"pci9111");
}

}  // namespace

int wmain() {
  try {
    nameUntitledConsole();
    SetConsoleCtrlHandler(leaveToNode, TRUE);
    const Handle node = startNode({.program = ownFolder(),
                                   .script = kMainScript,
                                   .arguments = typedArguments(),
                                   .input = GetStdHandle(STD_INPUT_HANDLE),
                                   .output = GetStdHandle(STD_OUTPUT_HANDLE),
                                   .errors = GetStdHandle(STD_ERROR_HANDLE)});
    return static_cast<int>(exitCodeOf(node));
  } catch (const std::runtime_error& error) {
    printError(error.what());
    return 1;
  }
}
