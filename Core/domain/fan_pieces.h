// Copes with the flat and inverted pieces of cells that are cut up about their centres.
#pragma once

#include <functional>

#include "Core/quality/orientation.h"
#include "Core/quality/samples.h"

namespace rbfmesh {

/// The pieces of `fans` that are worth measuring, as up to two blocks. A piece that is all but flat
/// or inverted at `rest` is left out, since the others of its face hold its nodes. But in a cell
/// that `is_mended` it gets a reference of the usual thickness. `rest` ends with the centres.
std::vector<PieceBlock> sound_pieces(const Mesh& mesh, const PieceBlock& fans, const Points& rest,
                                     const Orientation& orientation,
                                     const std::function<bool(Index)>& is_mended);

}  // namespace rbfmesh
