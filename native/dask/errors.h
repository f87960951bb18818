#pragma once

#include <string>

#include "dask/library.h"

namespace pci9111::dask {

inline constexpr Result kCannotOpenDriver = -13;

// For the user: the function, the error's number, its meaning and what to do.
std::string describeError(const std::string& function, Result error);

// How to give the driver more memory for its ring.
std::string memoryAdvice();

}  // namespace pci9111::dask
