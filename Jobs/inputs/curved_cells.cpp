#include "Jobs/inputs/curved_cells.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <utility>

#include "Core/support/parallel.h"
#include "Formats/mesh/bezier.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

constexpr double kLineTolerance = 1e-7, kFaceTolerance = 1e-5;  // of the target's size
constexpr double kMostSimplices = 4e5;  // unless the coarsest division gives more
constexpr int kLeastSteps = 4;          // between two nodes

double lagrange(int n, int k, double x) {
  double value = 1;
  for (int j = 0; j <= n; ++j) value *= j == k ? 1 : (n * x - j) / (k - j);
  return value;
}

double distance_from_line(const Vec3& point, const Vec3& a, const Vec3& b) {
  const Vec3 along = (b - a).normalized(), offset = point - a;
  return (offset - offset.dot(along) * along).norm();
}

}  // namespace

/// The shape functions of one kind of cell on a lattice.
class CurvedCells::Grid {
 public:
  Grid(const Kind& kind, int steps) : domain_(kind.domain), size_(steps * kind.degree) {
    for (int j = 0; j <= (domain_ == Domain::Line ? 0 : size_); ++j) {
      check_cancelled();
      starts_.push_back(count(functions_));
      for (int i = 0; has(i, j); ++i)
        functions_.push_back(kind.functions(1.0 * i / size_, 1.0 * j / size_));
    }
  }

  Points points(const Cell& cell, const Points& nodes) const {
    const Vec3& origin = nodes[cell.nodes[0]];
    Points found;
    for (const Eigen::VectorXd& values : functions_) {
      Vec3 sum = Vec3::Zero();
      double total = 0;
      for (Index n = 0; n < count(cell.nodes); ++n) {
        const double weight = values[n] * (cell.weights.empty() ? 1 : cell.weights[n]);
        sum += weight * (nodes[cell.nodes[n]] - origin);
        total += weight;
      }
      found.emplace_back(origin + sum / total);
    }
    return found;
  }

  /// How far the points are from the chords of the lattice that is half as fine.
  double sag(const Points& at) const {
    double most = 0;
    for (int j = 0; j < count(starts_); ++j) {
      for (int i = 0; has(i, j); ++i) {
        const int di = i % 2, dj = j % 2;
        if (di + dj > 0)
          most = std::max(most, distance_from_line(at[index(i, j)], at[index(i - di, j + dj)],
                                                   at[index(i + di, j - dj)]));
      }
    }
    return most;
  }

  /// Its points are numbered from `first`.
  void add_simplices(Index first, Lists& simplices) const {
    for (int j = 0; j < count(starts_); ++j) {
      for (int i = 0; has(i + 1, j); ++i) {
        const Index low = first + index(i, j);
        if (domain_ == Domain::Line) simplices.push_back({low, low + 1});
        if (!has(i, j + 1)) continue;
        const Index high = first + index(i, j + 1);
        simplices.push_back({low, low + 1, high});
        if (has(i + 1, j + 1)) simplices.push_back({low + 1, high + 1, high});
      }
    }
  }

 private:
  bool has(int i, int j) const {
    return j <= (domain_ == Domain::Line ? 0 : size_) &&
           i + (domain_ == Domain::Triangle ? j : 0) <= size_;
  }
  Index index(int i, int j) const { return starts_[j] + i; }

  Domain domain_;
  int size_;
  std::vector<Index> starts_;  // of the rows
  std::vector<Eigen::VectorXd> functions_;
};

void CurvedCells::add_line(Span<Index> nodes, Basis basis, std::vector<double> weights) {
  const int degree = count(nodes) - 1;
  const auto functions = [degree, basis](double u, double /*v*/) {
    Eigen::VectorXd values(degree + 1);
    for (int k = 0; k <= degree; ++k)
      values[k] = (basis == Basis::Bezier ? bernstein : lagrange)(degree, k, u);
    return values;
  };
  const Kind& kind = kinds_
                         .try_emplace({nullptr, basis == Basis::Bezier ? -degree : degree},
                                      Kind{Domain::Line, degree, functions})
                         .first->second;
  cells_.push_back({&kind, {nodes.begin(), nodes.end()}, std::move(weights)});
}

void CurvedCells::add_face(const Element::Pointer& element, Span<Index> nodes,
                           std::vector<double> weights) {
  const Kind wanted{element->shape() == Shape::Quad ? Domain::Square : Domain::Triangle,
                    std::max(element->degree()[0], element->degree()[1]),
                    [element](double u, double v) {
                      return element->weights({u, v, 0});
                    }};
  const Kind& kind = kinds_.try_emplace({element.get(), kNone}, wanted).first->second;
  cells_.push_back({&kind, {nodes.begin(), nodes.end()}, std::move(weights)});
}

void CurvedCells::add_side(const Element::Pointer& element, int side, Span<Index> nodes) {
  const ShapeTopology& shape = topology(element->shape());
  const std::vector<int>& corners = shape.sides[side];
  const Vec3 origin = shape.corners[corners[0]], along = shape.corners[corners[1]] - origin;
  // In its reference cell, a pyramid's triangle is a square whose top is the apex.
  const bool is_collapsed = element->shape() == Shape::Pyramid && corners.size() == 3;
  const Vec3 across = is_collapsed ? Vec3::UnitZ() : Vec3(shape.corners[corners.back()] - origin);
  const Kind wanted{
      corners.size() == 2                    ? Domain::Line
      : corners.size() == 3 && !is_collapsed ? Domain::Triangle
                                             : Domain::Square,
      *std::max_element(element->degree().begin(), element->degree().end()),
      [=](double u, double v) { return element->weights(origin + u * along + v * across); }};
  const Kind& kind = kinds_.try_emplace({element.get(), side}, wanted).first->second;
  cells_.push_back({&kind, {nodes.begin(), nodes.end()}, {}});
}

void CurvedCells::tessellate(Surface& surface, Communicator* ranks) const {
  const auto grids_with = [&](int steps) {
    std::map<const Kind*, Grid> grids;
    for (const auto& [key, kind] : kinds_) grids.try_emplace(&kind, kind, steps);
    return grids;
  };
  struct Survey {
    Eigen::AlignedBox3d box;
    double sag = 0;        // of the chords between nodes
    double simplices = 0;  // at one step between nodes
    double dimension = 1;
  } all;
  // Chords half as long sag a quarter as much, but for the change in curvature along them.
  const std::map<const Kind*, Grid> coarse = grids_with(kLeastSteps);
  all.sag = 5 * parallel_max(count(cells_), 0, [&](Index c) {
              const Grid& grid = coarse.at(cells_[c].kind);
              return grid.sag(grid.points(cells_[c], surface.points));
            });
  for (const Cell& cell : cells_) {
    for (const Index node : cell.nodes) all.box.extend(surface.points[node]);
    all.dimension = cell.kind->domain == Domain::Line ? 1 : 2;
    all.simplices +=
        std::pow(cell.kind->degree, all.dimension) * (cell.kind->domain == Domain::Square ? 2 : 1);
  }
  const std::vector<Survey> of_ranks = all_gather(ranks, std::vector{std::exchange(all, {})});
  for (const Survey& part : of_ranks)
    all = {all.box.merged(part.box), std::max(all.sag, part.sag), all.simplices + part.simplices,
           std::max(all.dimension, part.dimension)};
  if (all.simplices == 0) return;

  const double wanted =
      (all.dimension == 1 ? kLineTolerance : kFaceTolerance) * all.box.diagonal().norm();
  const double needed = wanted > 0 ? std::ceil(std::sqrt(all.sag / wanted)) : 0;
  const int steps = static_cast<int>(std::max<double>(
      kLeastSteps, std::min(std::pow(kMostSimplices / all.simplices, 1 / all.dimension), needed)));
  surface.tolerance = all.sag / steps / steps;
  const std::map<const Kind*, Grid> fine = grids_with(steps);
  for (const Cell& cell : cells_) {
    check_cancelled();
    const Grid& grid = fine.at(cell.kind);
    const Points points = grid.points(cell, surface.points);
    grid.add_simplices(count(surface.points), surface.simplices);
    surface.points.insert(surface.points.end(), points.begin(), points.end());
  }
}

}  // namespace rbfmesh::jobs
