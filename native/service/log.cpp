#include "service/log.h"

#include <cstdio>
#include <fstream>

namespace pci9111::service {
namespace {

constexpr std::uintmax_t kLogBytes = 1'000'000;
constexpr DWORD kPlainTextEvent = 1;  // See host/messages.mc.
constexpr wchar_t kEventSourceKey[] =
    L"SYSTEM\\CurrentControlSet\\Services\\EventLog\\Application\\pci9111";

// False if the file is full and cannot be renamed, as when a viewer has it open.
bool makeRoom(const Path& file) {
  std::error_code error;
  const auto size = std::filesystem::file_size(file, error);
  if (error || size < kLogBytes) return true;
  const Path older = file.parent_path() / L"service.old.log";
  return MoveFileExW(file.c_str(), older.c_str(), MOVEFILE_REPLACE_EXISTING);
}

std::string timestamp() {
  SYSTEMTIME now;
  GetSystemTime(&now);
  char text[48];
  std::snprintf(text, sizeof text, "%04d-%02d-%02dT%02d:%02d:%02d.%03dZ", now.wYear, now.wMonth,
                now.wDay, now.wHour, now.wMinute, now.wSecond, now.wMilliseconds);
  return text;
}

void setEventSourceValue(const wchar_t* name, DWORD type, const void* data, std::size_t bytes) {
  const LSTATUS error =
      RegSetKeyValueW(HKEY_LOCAL_MACHINE, kEventSourceKey, name, type, data, bytes);
  if (error != ERROR_SUCCESS) fail("register with the event log", error);
}

}  // namespace

void logOutput(std::string bytes) {
  std::erase(bytes, '\r');  // The stream puts one before each line feed.
  static const Path file = settingsFolder() / L"service.log";
  if (makeRoom(file)) std::ofstream(file, std::ios::app) << bytes;
}

void logLine(const std::string& text) { logOutput(timestamp() + " service: " + text + "\n"); }

void logErrorEvent(const std::string& text) {
  const HANDLE source = RegisterEventSourceW(nullptr, kServiceName);
  if (!source) return;
  const std::wstring wide = platform::toUtf16(text);
  const wchar_t* strings[] = {wide.c_str()};
  ReportEventW(source, EVENTLOG_ERROR_TYPE, 0, kPlainTextEvent, nullptr, 1, 0, strings, nullptr);
  DeregisterEventSource(source);
}

void registerEventSource(const Path& host) {
  const DWORD types = EVENTLOG_ERROR_TYPE;
  setEventSourceValue(L"TypesSupported", REG_DWORD, &types, sizeof types);
  setEventSourceValue(L"EventMessageFile", REG_EXPAND_SZ, host.c_str(),
                      (host.native().size() + 1) * sizeof(wchar_t));
}

void unregisterEventSource() { RegDeleteKeyW(HKEY_LOCAL_MACHINE, kEventSourceKey); }

}  // namespace pci9111::service
