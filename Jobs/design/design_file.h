// A design as JSON. docs/designs.md describes the format.
#pragma once

#include "Jobs/design/design.h"

namespace rbfmesh::jobs {

/// As the file has it.
std::string motion_type(const NamedMotion& motion);

/// Throws InvalidInput, naming the line.
Json::Value parse_json(std::string_view json);

/// Throws InvalidInput, naming the motion and the key.
Design parse_design(std::string_view json);

/// With a line for each motion.
std::string design_text(const Design& design);

/// Throws ReadError.
Design read_design(const fs::path& path);

/// All or nothing. Throws WriteError.
void write_design(const Design& design, const fs::path& path);

}  // namespace rbfmesh::jobs
