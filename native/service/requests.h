// What Windows asks of a service. host/controls.cpp checks the numbers against Windows' headers.
#pragma once

#include <cstdint>
#include <optional>

namespace pci9111::service {

enum class Request { Stop, Shutdown, Suspend, Resume };

inline constexpr std::uint32_t kControlStop = 0x01;
inline constexpr std::uint32_t kControlPowerEvent = 0x0D;
inline constexpr std::uint32_t kControlPreshutdown = 0x0F;

inline constexpr std::uint32_t kPowerSuspend = 0x04;
inline constexpr std::uint32_t kPowerResumeByUser = 0x07;
inline constexpr std::uint32_t kPowerResume = 0x12;

// With Fast Startup, "Shut down" hibernates the services, and they learn of it only as a suspend.
constexpr std::optional<Request> requestFor(std::uint32_t control, std::uint32_t event) {
  if (control == kControlStop) return Request::Stop;
  if (control == kControlPreshutdown) return Request::Shutdown;
  if (control != kControlPowerEvent) return std::nullopt;
  if (event == kPowerSuspend) return Request::Suspend;
  if (event == kPowerResume || event == kPowerResumeByUser) return Request::Resume;
  return std::nullopt;
}

}  // namespace pci9111::service
