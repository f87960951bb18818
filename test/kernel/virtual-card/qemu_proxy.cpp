#include "qemu_proxy.h"

#include <sys/socket.h>

#include <array>
#include <cstddef>
#include <cstring>

namespace virtual_card {
namespace {

enum class Command : std::int32_t {
  MemoryMap,
  Reply,
  ConfigWrite,
  ConfigRead,
  PortWrite,
  PortRead,
  IrqDescriptors,
  Reset,
};

struct Header {
  Command command;
  std::uint64_t payloadSize;
};

struct ConfigAccess {
  std::uint32_t offset;
  std::uint32_t value;
  std::uint32_t size;
};

struct PortAccess {
  std::uint64_t port;
  std::uint64_t value;
  std::uint32_t size;
};

struct Reply {
  Header header;
  std::uint64_t value;
};

using Payload = std::array<std::byte, 256>;

template <typename Access>
Access decode(const Payload& payload) {
  Access access{};
  std::memcpy(&access, payload.data(), sizeof access);
  return access;
}

bool receive(int socket, void* data, std::size_t size) {
  return size == 0 || recv(socket, data, size, MSG_WAITALL) == static_cast<ssize_t>(size);
}

std::uint64_t perform(Command command, const Payload& payload, PciDevice& device) {
  const auto config = decode<ConfigAccess>(payload);
  const auto access = decode<PortAccess>(payload);
  const auto port = static_cast<std::uint32_t>(access.port);
  switch (command) {
    case Command::ConfigRead:
      return device.readConfig(config.offset, config.size);
    case Command::PortRead:
      return device.readPort(port, access.size);
    case Command::ConfigWrite:
      device.writeConfig(config.offset, config.size, config.value);
      return 0;
    case Command::PortWrite:
      device.writePort(port, access.size, static_cast<std::uint32_t>(access.value));
      return 0;
    default:
      return 0;
  }
}

}  // namespace

bool serveProxyMessage(int socket, PciDevice& device) {
  Header header{};
  Payload payload{};
  if (!receive(socket, &header, sizeof header) || header.payloadSize > payload.size() ||
      !receive(socket, payload.data(), header.payloadSize)) {
    return false;
  }
  // These two take no reply. The card does no DMA, and the proxy's interrupt path needs KVM.
  if (header.command == Command::MemoryMap || header.command == Command::IrqDescriptors) {
    return true;
  }
  const Reply reply{{Command::Reply, sizeof reply.value}, perform(header.command, payload, device)};
  return send(socket, &reply, sizeof reply, MSG_NOSIGNAL) == sizeof reply;
}

}  // namespace virtual_card
