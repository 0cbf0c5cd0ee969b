#include "Core/stages/warnings.h"

#include "Core/methods/cell_warnings.h"

namespace rbfmesh {

void add_warnings(const Domain& domain, const AdaptOptions& options, AdaptResult& result) {
  warn_of_cells(domain, options, result);
}

}  // namespace rbfmesh
