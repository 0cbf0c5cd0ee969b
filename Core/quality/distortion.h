// How far cells are from a reference shape, in vector code chosen at run time.
//
// At each sample T = J J_ref^-1 maps the reference cell to the present one. With D = det T, signed
// so that it is negative where the cell is inverted, the mean ratio in d dimensions is
//
//     d sign(D) |D|^(2/d) / |T|^2,
//
// which is 1 for a similarity. Samples at which the reference has no volume are left out, and so
// are the straight corners of quads and hexahedra.
#pragma once

#include <limits>

#include "Core/quality/orientation.h"
#include "Core/quality/samples.h"

namespace rbfmesh {

enum class Reference {
  Rest,     ///< Each cell as it was.
  Regular,  ///< The cell of its kind with equal edges. Polytopes keep their rest shape.
};

/// A mesh's points, then and now. Both lists end with the SampledMesh's centres.
struct Configuration {
  const Points& rest;
  const Points& current;
  const Orientation& orientation;  ///< Of the present cells.
  Reference reference;
};

/// The energy density of compat/optimize/. With T divided by the cell's size, and D regularised as
/// chi = (D + sqrt(epsilon^2 + D^2)) / 2 after Garanzha et al., "Foldover-free maps in 50 lines of
/// code" (2021), a sample has the distortion
///
///     f = (1 - theta) |T|^2 / (d chi^(2/d)) + theta (1 + D^2) / (2 chi)
///
/// and, with e = (f - 1) / unit, the density slope e + max(e, 0)^power / power. A power of 0 leaves
/// out the second term. With epsilon = 0 an inverted sample has infinite energy.
struct Density {
  double epsilon = 0;
  double theta = 0.01;
  double unit = 1;
  double slope = 1;
  int power = 0;
};

struct PieceEnergy {
  double energy = 0;  ///< The mean density of the samples.
  double least_determinant = std::numeric_limits<double>::infinity();
  double worst_distortion = 0;  ///< The greatest f.
};

// These work on the pieces [begin, end) of a block, on this thread. Outputs start at piece `begin`,
// and `sizes` has one entry for each cell.

/// Each piece's worst mean ratio, and the root mean square of its singular values.
void measure_pieces(const PieceBlock& block, Index begin, Index end, const Configuration& state,
                    double* mean_ratios, double* stretches);

/// Each piece's energy, and its gradient. Shape: pieces x nodes.
[[deprecated]] void piece_gradients(const PieceBlock& block, Index begin, Index end,
                                    const Configuration& state, const std::vector<double>& sizes,
                                    const Density& density, PieceEnergy* energies, Vec3* gradients);

/// A stand-in for each piece's Hessian that is the same for x, y and z: the Laplacian of the
/// reference cell, weighted by the density's curvature. Shape: pieces x nodes x nodes.
[[deprecated]] void piece_stiffnesses(const PieceBlock& block, Index begin, Index end,
                                      const Configuration& state, const std::vector<double>& sizes,
                                      const Density& density, double* matrices);

}  // namespace rbfmesh
