// Turns the curved lines and faces of a target into simplices that follow them between their nodes.
#pragma once

#include <functional>
#include <map>

#include "Core/curving/surface.h"
#include "Core/mesh/element.h"

namespace rbfmesh::jobs {

/// Nodes are points of the Surface that is given last. `weights` are those of a rational cell, one
/// for each node; or none.
class CurvedCells {
 public:
  enum class Basis { Lagrange, Bezier };

  /// `nodes` run from end to end, at equal steps of the parameter.
  void add_line(Span<Index> nodes, Basis basis, std::vector<double> weights = {});
  void add_face(const Element::Pointer& element, Span<Index> nodes,
                std::vector<double> weights = {});
  /// One side of a cell with these nodes.
  void add_side(const Element::Pointer& element, int side, Span<Index> nodes);

  /// Adds the simplices, and sets the surface's tolerance. Cells of one degree are divided alike,
  /// so that they meet: finely enough to be within 1e-7 of the target's size for lines, and 1e-5
  /// for faces, unless that takes too many. Collective.
  void tessellate(Surface& surface, Communicator* ranks) const;

 private:
  enum class Domain { Line, Triangle, Square };
  struct Kind {
    Domain domain;
    int degree;
    std::function<Eigen::VectorXd(double, double)> functions;
  };
  struct Cell {
    const Kind* kind;
    std::vector<Index> nodes;
    std::vector<double> weights;
  };
  class Grid;

  /// By the element or null, and a side, or for a line its degree and basis.
  std::map<std::pair<const Element*, int>, Kind> kinds_;
  std::vector<Cell> cells_;
};

}  // namespace rbfmesh::jobs
