// The proof that det J > 0 for most linear volume cells, in vector code chosen at run time.
#pragma once

#include "Core/quality/validity.h"

namespace rbfmesh {

/// Among the cells [begin, end), marks those hexahedra, wedges and tetrahedra as valid whose
/// Bernstein coefficients settle it with no subdivision and far above rounding, and sets their
/// scaled Jacobian. It leaves all others as they are.
void certify_plain_cells(const Mesh& mesh, const Points& positions,
                         const std::vector<std::int8_t>& signs, Index begin, Index end,
                         Validity& validity);

}  // namespace rbfmesh
