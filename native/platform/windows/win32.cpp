#include "platform/windows/win32.h"

#include <array>

namespace pci9111::platform {

std::wstring toUtf16(const std::string& utf8) {
  const int size = static_cast<int>(utf8.size());
  const int length = MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, nullptr, 0);
  std::wstring utf16(length, L'\0');
  MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, utf16.data(), length);
  return utf16;
}

std::string toUtf8(const std::wstring& utf16) {
  const int size = static_cast<int>(utf16.size());
  const int length = WideCharToMultiByte(CP_UTF8, 0, utf16.data(), size, nullptr, 0, {}, {});
  std::string utf8(length, '\0');
  WideCharToMultiByte(CP_UTF8, 0, utf16.data(), size, utf8.data(), length, {}, {});
  return utf8;
}

std::string errorText(DWORD error) {
  std::array<wchar_t, 512> buffer{};
  FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, error, 0,
                 buffer.data(), buffer.size(), nullptr);
  std::string text = toUtf8(buffer.data());
  text.erase(text.find_last_not_of(" .\r\n") + 1);
  return "error " + std::to_string(error) + (text.empty() ? "" : ": " + text);
}

}  // namespace pci9111::platform
