// What Core throws. Core never prints and never aborts.
#pragma once

#include <cmath>
#include <iomanip>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>

#include "Core/support/types.h"

namespace rbfmesh {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The job cannot start. The message names the cause and the remedy.
class InvalidInput : public Error {
 public:
  using Error::Error;
};

/// The job would not fit in memory. The message names the limit and what to change.
class TooLarge : public Error {
 public:
  using Error::Error;
};

/// The Monitor asked for the job to end.
class Cancelled : public Error {
 public:
  Cancelled() : Error("The job was cancelled.") {}
};

/// Its arguments, written one after another.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  (stream << ... << parts);
  return stream.str();
}

/// "(x, y, z)", for messages. It has five decimals, however far from the origin it is.
inline std::string place(const Vec3& p) {
  const double reach = p.cwiseAbs().maxCoeff();
  const int more = reach >= 10 && reach < 1e11 ? static_cast<int>(std::log10(reach)) : 0;
  return text(std::setprecision(6 + more), '(', p.x(), ", ", p.y(), ", ", p.z(), ')');
}

}  // namespace rbfmesh
