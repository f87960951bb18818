// The best that any program could do here: it only wakes as often as the FIFO is half full.
// Prints the longest time between two wakes in ms, and how many were too late for the FIFO.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <string>
#include <thread>

int main(int /*count*/, char** arguments) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::microseconds kHalfFull{5120};
  auto last = Clock::now();
  const auto end = last + std::chrono::seconds{std::stoi(arguments[1])};
  Clock::duration longest{};
  int late = 0;
  while (last < end) {
    std::this_thread::sleep_until(last + kHalfFull);
    const auto now = Clock::now();
    longest = std::max(longest, now - last);
    if (now - last > 2 * kHalfFull) ++late;
    last = now;
  }
  std::cout << std::chrono::duration<double, std::milli>(longest).count() << ' ' << late << '\n';
}
