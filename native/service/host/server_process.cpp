#include "service/host/server_process.h"

#include "service/node.h"

namespace pci9111::service {
namespace {

// Node waits when the pipe is full, and the host empties it only a few times a second.
constexpr DWORD kPipeBytes = 1 << 20;

struct Pipe {
  Handle reading;
  Handle writing;
};

Pipe makePipe() {
  HANDLE reading = nullptr;
  HANDLE writing = nullptr;
  check(CreatePipe(&reading, &writing, nullptr, kPipeBytes), "make a pipe for the server");
  return {Handle(reading), Handle(writing)};
}

// The server inherits only its own ends. With its input's writing end, it would never see EOF.
HANDLE inherited(const Handle& end) {
  check(SetHandleInformation(end.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT),
        "give a pipe to the server");
  return end.get();
}

}  // namespace

ServerProcess::ServerProcess() {
  Pipe input = makePipe();
  Pipe output = makePipe();
  // Without a console the server gets no console events, which would end it at once.
  process_ =
      startNode({.program = ownFolder(),
                 .script = kMainScript,
                 .arguments = L"serve --config " + quoted(settingsFile()) + L" --stop-with-stdin",
                 .workingFolder = settingsFolder(),
                 .flags = DETACHED_PROCESS,
                 .input = inherited(input.reading),
                 .output = inherited(output.writing),
                 .errors = inherited(output.writing)});
  input_ = std::move(input.writing);
  output_ = std::move(output.reading);
}

std::string ServerProcess::takeOutput() {
  DWORD count = 0;
  if (!PeekNamedPipe(output_.get(), nullptr, 0, nullptr, &count, nullptr) || count == 0) return {};
  std::string bytes(count, '\0');
  if (!ReadFile(output_.get(), bytes.data(), count, &count, nullptr)) return {};
  bytes.resize(count);
  return bytes;
}

}  // namespace pci9111::service
