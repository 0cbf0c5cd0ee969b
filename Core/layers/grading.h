// New heights for the cells along one line.
//
// The growth r from one cell to the next becomes r' with r'^4 = r^4 + F, or with r'^-4 = r^-4 - F
// for a negative F. So the lowest growth is raised first, and the highest lowered first: a small
// change keeps the mesher's pattern, and a large one makes the growth even. F is linear along the
// line, and its values at the two ends are found from the conditions.
#pragma once

#include <optional>
#include <vector>

namespace rbfmesh {

using Heights = std::vector<double>;

double length_of(const Heights& heights);

/// They start with `first`, and add up to what they did. There must be room for that and for
/// `last`, and a cell besides. With no `last`, F is the same throughout.
Heights graded_within(const Heights& old, double first, std::optional<double> last);

/// They start with `first`, and grow into a cell of the height `beyond`, whatever they add up to.
Heights graded_into(Heights old, double first, double beyond);

}  // namespace rbfmesh
