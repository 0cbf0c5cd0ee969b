// What Formats throws, besides the errors of Core.
#pragma once

#include "Core/support/error.h"

namespace rbfmesh::formats {

/// A file cannot be read. The message names the file, the place in it and the cause.
class ReadError : public InvalidInput {
 public:
  using InvalidInput::InvalidInput;
};

/// A file cannot be written. Nothing on disk has changed.
class WriteError : public Error {
 public:
  using Error::Error;
};

}  // namespace rbfmesh::formats
