// Runs QEMU with the simulator in a PCI slot:  virtual-card HR|DG REVISION QEMU [ARGUMENT...]
//
// Each line on standard input works the card's pins (see obey), and is answered with a line of JSON
// that shows them. QEMU ends when standard input or this program does.
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

#include "slot.h"

namespace {

using pci9111::sim::Board;
using pci9111::sim::Signal;

// The card's interrupt line, driven through QEMU's qtest protocol.
class InterruptLine {
 public:
  explicit InterruptLine(int qtest) : qtest_(qtest) {}

  void set(bool level) {
    level = level && !cut_;
    if (level == level_) return;
    level_ = level;
    rises_ += level ? 1 : 0;
    // The firmware routes slot 3's INTA# to line 11.
    const std::string command =
        std::string("set_irq_in /machine/i440fx/ioapic unnamed-gpio-in 11 ") +
        (level ? "1\n" : "0\n");
    send(qtest_, command.data(), command.size(), MSG_NOSIGNAL);
    std::array<char, 256> acknowledgements{};
    recv(qtest_, acknowledgements.data(), acknowledgements.size(), MSG_DONTWAIT);
  }

  void cut(bool isCut) { cut_ = isCut; }
  [[nodiscard]] long rises() const { return rises_; }

 private:
  int qtest_;
  bool level_ = false;
  bool cut_ = false;
  long rises_ = 0;
};

// The test plug of docs/hardware-facts.md, and the counter pattern on input 0.
void fitTestPlug(Board& board) {
  Signal signal;
  signal.kind = Signal::Kind::kCounter;
  board.analog().setSignal(0, signal);
  signal.kind = Signal::Kind::kAnalogOutput;
  board.analog().setSignal(1, signal);
  board.wiring().loopback = true;
}

void obey(const std::string& command, Board& board, InterruptLine& line) {
  std::string verb;
  double first = 0;
  double second = 0;
  std::istringstream(command) >> verb >> first >> second;
  if (verb == "hold") board.analog().hold(static_cast<int>(first), second);
  if (verb == "clock") board.setExternalClock(first);
  if (verb == "cut") line.cut(first != 0);
  if (verb == "overrun") board.overrun();
  if (verb == "unplugged") board.setUnplugged(first != 0);
}

void report(const Board& board, const InterruptLine& line) {
  const auto meter = board.meter();
  std::cout << R"({"analogVolts":)" << meter.analogVolts << R"(,"digital":)" << meter.digital
            << R"(,"outputChanges":)"
            << meter.analogChanges + meter.digitalChanges + meter.extendedChanges
            << R"(,"interrupts":)" << line.rises() << "}" << std::endl;
}

struct Qemu {
  pid_t process;
  int proxy;
  int qtest;
};

Qemu startQemu(std::vector<std::string> arguments) {
  std::array<int, 2> proxy{};
  std::array<int, 2> qtest{};
  socketpair(AF_UNIX, SOCK_STREAM, 0, proxy.data());
  socketpair(AF_UNIX, SOCK_STREAM, 0, qtest.data());
  arguments.insert(arguments.end(),
                   {"-device", "x-pci-proxy-dev,id=card,addr=3,fd=" + std::to_string(proxy[1]),
                    "-chardev", "socket,id=lines,fd=" + std::to_string(qtest[1]), "-object",
                    "qtest,id=qtest,chardev=lines,log=none"});
  const pid_t process = fork();
  if (process == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::vector<char*> pointers;
    for (auto& argument : arguments) pointers.push_back(argument.data());
    pointers.push_back(nullptr);
    execvp(pointers[0], pointers.data());
    perror(pointers[0]);
    _exit(1);
  }
  close(proxy[1]);
  close(qtest[1]);
  return {process, proxy[0], qtest[0]};
}

void serve(const Qemu& qemu, const pci9111::sim::Options& options) {
  const auto simulator = std::make_shared<pci9111::sim::Simulator>(options);
  simulator->with(fitTestPlug);
  virtual_card::Slot slot(*simulator, options.revision);
  InterruptLine line(qemu.qtest);
  std::array<pollfd, 2> inputs{{{qemu.proxy, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}}};
  constexpr int kInterruptCheckMs = 2;
  while (poll(inputs.data(), inputs.size(), kInterruptCheckMs) >= 0) {
    if (inputs[0].revents != 0 && !virtual_card::serveProxyMessage(qemu.proxy, slot)) return;
    if (inputs[1].revents != 0) {
      std::string command;
      if (!std::getline(std::cin, command)) return;
      simulator->with([&](Board& board) {
        obey(command, board, line);
        report(board, line);
      });
    }
    line.set(simulator->with([](Board& board) { return board.interrupting(); }));
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count < 4) return 2;
  const Qemu qemu = startQemu({arguments + 3, arguments + count});
  serve(qemu, {.bits = std::string(arguments[1]) == "DG" ? 12 : 16,
               .revision = static_cast<std::uint8_t>(std::stoi(arguments[2]))});
  kill(qemu.process, SIGKILL);
  waitpid(qemu.process, nullptr, 0);
}
