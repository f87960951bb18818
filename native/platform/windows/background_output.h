// Standard output and error, written by a thread of their own. A write to a console blocks while
// text is selected in it, and so does one to a full pipe. Node's own threads would not do, since
// the process waits for them as it exits.
#pragma once

#include <string>

namespace pci9111::platform {

// `descriptor` is 1 or 2. Call it only while that one is not being written. A failure loses the
// text.
void writeInBackground(int descriptor, std::string utf8);
bool isWritingInBackground(int descriptor);

}  // namespace pci9111::platform
