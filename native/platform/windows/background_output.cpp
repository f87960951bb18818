#include "platform/windows/background_output.h"

#include <array>
#include <atomic>
#include <system_error>
#include <thread>
#include <utility>

#include "platform/windows/win32.h"

namespace pci9111::platform {
namespace {

std::atomic<bool>& busyFlagOf(int descriptor) {
  static std::array<std::atomic<bool>, 2> flags{};
  return flags.at(descriptor - 1);
}

// A console would read bytes in its own code page, so it gets UTF-16.
void writeText(HANDLE output, const std::string& utf8) {
  DWORD mode = 0;
  DWORD written = 0;
  if (GetConsoleMode(output, &mode) != FALSE) {
    const std::wstring text = toUtf16(utf8);
    WriteConsoleW(output, text.data(), static_cast<DWORD>(text.size()), &written, nullptr);
    return;
  }
  // The pipe may have been opened for overlapped use, and then the write returns at once.
  OVERLAPPED request{};
  request.hEvent = CreateEventW(nullptr, TRUE, FALSE, nullptr);
  HANDLE event = request.hEvent;
  // With the lowest bit set, the completion does not reach Node's event loop.
  request.hEvent = reinterpret_cast<HANDLE>(reinterpret_cast<ULONG_PTR>(event) | 1U);  // NOLINT
  const BOOL isDone =
      WriteFile(output, utf8.data(), static_cast<DWORD>(utf8.size()), &written, &request);
  if (isDone == FALSE && GetLastError() == ERROR_IO_PENDING) WaitForSingleObject(event, INFINITE);
  CloseHandle(event);
}

}  // namespace

void writeInBackground(int descriptor, std::string utf8) {
  std::atomic<bool>& isBusy = busyFlagOf(descriptor);
  HANDLE output = GetStdHandle(descriptor == 1 ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
  isBusy = true;
  try {
    std::thread([&isBusy, output, text = std::move(utf8)] {
      writeText(output, text);
      isBusy = false;
    }).detach();
  } catch (const std::system_error&) {
    isBusy = false;
  }
}

bool isWritingInBackground(int descriptor) { return busyFlagOf(descriptor); }

}  // namespace pci9111::platform
