#pragma once

#include <string>

#include "service/system.h"

namespace pci9111::service {

// One run of the server. It stops safely when its standard input ends, which also happens when this
// object is destroyed or the host's process ends.
class ServerProcess {
 public:
  ServerProcess();

  const Handle& process() const { return process_; }
  void askToStop() { input_.reset(); }
  // What it has printed since the last call. It does not wait.
  std::string takeOutput();

 private:
  Handle input_;
  Handle output_;
  Handle process_;
};

}  // namespace pci9111::service
