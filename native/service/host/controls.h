#pragma once

#include <mutex>
#include <vector>

#include "service/supervisor.h"
#include "service/system.h"

namespace pci9111::service {

// The host's link to the service control manager, whose requests come on a thread of their own.
class Controls {
 public:
  // Windows may call it until the process ends, so it must live that long.
  Controls();

  // Is signalled when there are requests to take.
  const Handle& arrival() const { return arrival_; }
  std::vector<Request> take();
  void allowSleep();

  void reportRunning();
  void reportStopping();
  // Windows may end the process at any moment after this.
  void reportStopped(Outcome outcome);

 private:
  static DWORD WINAPI onControl(DWORD control, DWORD event, void*, void* self);
  void receive(Request request);
  void report(SERVICE_STATUS status);

  Handle arrival_;
  Handle sleepAllowed_;
  std::mutex mutex_;
  std::vector<Request> requests_;
  SERVICE_STATUS_HANDLE status_ = nullptr;
  DWORD progress_ = 0;
};

}  // namespace pci9111::service
