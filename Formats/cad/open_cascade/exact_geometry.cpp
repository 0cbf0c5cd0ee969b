#include "Formats/cad/open_cascade/exact_geometry.h"

#include <BinTools_CurveSet.hxx>
#include <BinTools_SurfaceSet.hxx>
#include <Eigen/LU>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <sstream>

#include "Core/mesh/barycentric.h"
#include "Core/mesh/facet_tree.h"
#include "Core/surfaces/exact_shape.h"
#include "Core/surfaces/revolution.h"
#include "Formats/cad/open_cascade/coordinates.h"
#include "Formats/io/isolated.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {
namespace {

constexpr int kMostNewtonSteps = 30;

/// The simplices of one face or edge.
struct Piece {
  const Points& points;
  Lists simplices;
  const std::vector<double>& parameters;  // at each corner of each simplex

  double spacing() const { return (points[simplices[0][1]] - points[simplices[0][0]]).norm(); }
};

/// A parametric surface (N = 2) or curve (N = 1). Newton's method finds the nearest point, from the
/// parameters of the nearest simplex. Beyond its bounds it goes on along its tangents.
template <int N>
class Parametric : public SlipSurface::Geometry {
 public:
  using Parameters = Eigen::Matrix<double, N, 1>;
  using Square = Eigen::Matrix<double, N, N>;
  struct Jet {
    Vec3 point;
    Eigen::Matrix<double, 3, N> first;
    std::array<Vec3, 2 * N - 1> second;  // by uu, uv and vv

    Square along(const Vec3& direction) const {
      Square form;
      for (int k = 0; k < N * N; ++k) form(k / N, k % N) = second[k / N + k % N].dot(direction);
      return form;
    }
  };

  Parametric(const Piece& piece, std::function<Jet(const Parameters&)> jet_at, Parameters low,
             Parameters high)
      : tree_(piece.points, piece.simplices),
        parameters_(piece.parameters),
        jet_at_(std::move(jet_at)),
        low_(std::move(low)),
        high_(std::move(high)) {
    for (const Index point : piece.simplices.values) corners_.push_back(piece.points[point]);
  }

  SlipSurface::Foot slide(const Vec3& home, const Vec3& wanted) const override {
    const FacetTree::Nearest start = tree_.nearest(home);
    const auto same_side = [&](const FacetTree::Nearest& other) {
      return direction_of(other.simplex).dot(direction_of(start.simplex)) > 0;
    };
    const FacetTree::Nearest near =
        tree_.nearest(wanted, (wanted - start.point).norm(), same_side).value_or(start);
    try {
      return foot_of(nearest_jet(parameters_at(near), wanted), wanted, direction_of(near.simplex));
    } catch (const Standard_Failure&) {  // an offset surface has no derivatives at a cusp
      return {near.point, tangent_of(direction_of(near.simplex), N == 1)};
    }
  }
  const char* name() const override { return N == 1 ? "free-form curve" : "free-form surface"; }

 private:
  /// A triangle's normal, or a segment's direction.
  Vec3 direction_of(Index simplex) const {
    const Vec3* at = &corners_[static_cast<std::size_t>(N + 1) * simplex];
    return (N == 1 ? Vec3(at[1] - at[0]) : Vec3((at[1] - at[0]).cross(at[N] - at[0]))).normalized();
  }

  Parameters parameters_at(const FacetTree::Nearest& near) const {
    const Index first = (N + 1) * near.simplex;
    const std::array<Index, 3> ids{first, first + 1, first + 2};
    Vec3 shares = barycentric(corners_, {ids.data(), N + 1}, near.point);
    if (!shares.allFinite()) shares = Vec3::UnitX();
    Parameters at = Parameters::Zero();
    for (int k = 0; k <= N; ++k)
      at += shares[k] * Parameters::Map(&parameters_[static_cast<std::size_t>(N) * ids[k]]);
    return at.cwiseMax(low_).cwiseMin(high_);
  }

  static Square metric_of(const Jet& jet) {
    const Square metric = jet.first.transpose() * jet.first;
    return metric + (1e-14 * metric.trace() + 1e-300) * Square::Identity();
  }

  Jet nearest_jet(Parameters at, const Vec3& wanted) const {
    Jet jet = jet_at_(at);
    for (int k = 0; k < kMostNewtonSteps; ++k) {
      const Vec3 miss = wanted - jet.point;
      const Square metric = metric_of(jet), hessian = metric - jet.along(miss);
      const bool is_convex = hessian(0, 0) > 0 && hessian.determinant() > metric.determinant() / 9;
      Parameters step = (is_convex ? hessian : metric).inverse() * (jet.first.transpose() * miss);
      step = (at + step).cwiseMax(low_).cwiseMin(high_) - at;
      const double rounding = 1e-14 * (wanted.norm() + miss.norm());
      if (!((jet.first * step).norm() > rounding)) break;
      Jet next = jet_at_(at + step);
      for (int cuts = 0; cuts < 8 && (wanted - next.point).norm() > miss.norm() + rounding; ++cuts)
        next = jet_at_(at + (step /= 2));
      at += step;
      jet = next;
    }
    return jet;
  }

  static SlipSurface::Foot foot_of(const Jet& jet, const Vec3& wanted, const Vec3& flat) {
    const Vec3 own = N == 1 ? Vec3(jet.first.col(0)) : jet.first.col(0).cross(jet.first.col(N - 1));
    const bool is_pole = !(own.squaredNorm() > 1e-12 * std::pow(jet.first.squaredNorm(), N));
    const Vec3 direction = is_pole ? flat : own.normalized();
    SlipSurface::Foot foot{jet.point, tangent_of(direction, N == 1)};
    foot.point += foot.tangent * (wanted - jet.point);
    foot.normal = N == 2 ? direction : (jet.second[0] - foot.tangent * jet.second[0]).normalized();
    const Eigen::Matrix<double, 3, N> dual = jet.first * metric_of(jet).inverse();
    if (!is_pole) foot.curvature = dual * jet.along(foot.normal) * dual.transpose();
    return foot;
  }

  FacetTree tree_;
  Points corners_;
  std::vector<double> parameters_;
  std::function<Jet(const Parameters&)> jet_at_;
  Parameters low_, high_;
};

SlipSurface revolved(const Piece& piece, Revolution::Kind kind, const gp_Ax1& axis,
                     const Profile& profile) {
  const auto turned =
      std::make_shared<Revolution>(kind, xyz(axis.Location()), xyz(axis.Direction()), profile);
  turned->keeps_offsets = false;
  return {turned, piece.spacing()};
}

SlipSurface surface_of(const Handle(Geom_Surface) & surface, const Piece& piece) {
  using Kind = Revolution::Kind;
  const GeomAdaptor_Surface known(surface);
  switch (known.GetType()) {
    case GeomAbs_Plane:
      return SlipSurface(tangent_of(xyz(known.Plane().Axis().Direction()), false));
    case GeomAbs_Cylinder:
      return revolved(piece, Kind::Cylinder, known.Cylinder().Axis(),
                      {{known.Cylinder().Radius(), 0}});
    case GeomAbs_Cone: {
      // From its apex, towards the face: the other half of the cone is no part of it.
      const gp_Cone cone = known.Cone();
      double height = 0;
      for (const Index point : piece.simplices.values)
        height += xyz(cone.Axis().Direction()).dot(piece.points[point] - xyz(cone.Apex()));
      const double angle = std::abs(cone.SemiAngle());
      return revolved(piece, Kind::Cone, {cone.Apex(), cone.Axis().Direction()},
                      {{0, 0}, {}, {std::sin(angle), std::copysign(std::cos(angle), height)}});
    }
    case GeomAbs_Sphere:
      return revolved(piece, Kind::Sphere, known.Sphere().Position().Axis(),
                      {{0, 0}, known.Sphere().Radius()});
    case GeomAbs_Torus:
      if (known.Torus().MajorRadius() < known.Torus().MinorRadius()) break;  // it meets itself
      return revolved(piece, Kind::Torus, known.Torus().Axis(),
                      {{known.Torus().MajorRadius(), 0}, known.Torus().MinorRadius()});
    default:
      break;
  }
  if (const std::optional<Mat3> tangent = SlipSurface::flat_tangent(piece.points, piece.simplices))
    return SlipSurface(*tangent);
  Eigen::Vector2d low, high;
  surface->Bounds(low[0], high[0], low[1], high[1]);
  if (surface->IsUPeriodic()) low[0] = -(high[0] = kInfinity);
  if (surface->IsVPeriodic()) low[1] = -(high[1] = kInfinity);
  const auto jet_at = [surface](const Eigen::Vector2d& at) {
    gp_Pnt point;
    gp_Vec u, v, uu, vv, uv;
    surface->D2(at[0], at[1], point, u, v, uu, vv, uv);
    Parametric<2>::Jet jet{xyz(point), {}, {xyz(uu), xyz(uv), xyz(vv)}};
    jet.first << xyz(u), xyz(v);
    return jet;
  };
  return {std::make_shared<Parametric<2>>(piece, jet_at, low, high), piece.spacing()};
}

SlipSurface curve_of(const Handle(Geom_Curve) & curve, const Piece& piece) {
  const GeomAdaptor_Curve known(curve);
  if (known.GetType() == GeomAbs_Line)
    return SlipSurface(tangent_of(xyz(known.Line().Direction()), true));
  if (known.GetType() == GeomAbs_Circle)
    return revolved(piece, Revolution::Kind::Circle, known.Circle().Axis(),
                    {{known.Circle().Radius(), 0}});
  using Parameter = Parametric<1>::Parameters;
  const auto jet_at = [curve](const Parameter& at) {
    gp_Pnt point;
    gp_Vec first, second;
    curve->D2(at[0], point, first, second);
    return Parametric<1>::Jet{xyz(point), xyz(first), {xyz(second)}};
  };
  const Parameter low(curve->IsPeriodic() ? -kInfinity : curve->FirstParameter()),
      high(curve->IsPeriodic() ? kInfinity : curve->LastParameter());
  return {std::make_shared<Parametric<1>>(piece, jet_at, low, high), piece.spacing()};
}

[[noreturn]] void refuse_geometry() {
  throw IsolatedFailure("it is damaged: some of its geometry is not finite, or cannot be built.");
}

/// Adds the simplices of each child, with its number as their label, and returns their surfaces.
template <class Make>
std::vector<SlipSurface> unpack_pieces(const ArrayNode& packed, std::size_t corners,
                                       const Points& points, const Make& make, Lists& simplices,
                                       std::vector<Index>& labels) {
  std::vector<SlipSurface> surfaces;
  for (const ArrayNode& child : packed.children) {
    const std::vector<Index> ids(child.integers.begin(), child.integers.end());
    const auto is_point = [&](Index id) { return id >= 0 && id < count(points); };
    if (child.shape.size() != 2 || ids.empty() || ids.size() % corners != 0 ||
        child.reals.size() != (corners - 1) * ids.size() ||
        !std::all_of(ids.begin(), ids.end(), is_point))
      refuse_geometry();
    Piece piece{points, {}, child.reals};
    for (std::size_t k = 0; k < ids.size(); k += corners) {
      piece.simplices.push_back(Span(&ids[k], corners));
      simplices.push_back(Span(&ids[k], corners));
      labels.push_back(count(surfaces));
    }
    surfaces.push_back(make(static_cast<int>(child.shape[0]), piece));
  }
  return surfaces;
}

}  // namespace

CadFile unpack_cad(const ArrayNode& packed) {
  CadFile file;
  Surface& surface = file.surface;
  const std::vector<double>& coordinates = packed["points"].reals;
  for (std::size_t k = 0; k + 2 < coordinates.size(); k += 3) {
    if (!is_usable(surface.points.emplace_back(&coordinates[k]))) refuse_geometry();
  }
  file.millimetres = packed["numbers"].reals.at(0);
  surface.tolerance = packed["numbers"].reals.at(1);
  const auto exact = std::make_shared<ExactShape>();
  try {
    BinTools_SurfaceSet surfaces;
    BinTools_CurveSet curves;
    std::istringstream of_faces(packed["faces"].text), of_edges(packed["edges"].text);
    surfaces.Read(of_faces);
    curves.Read(of_edges);
    exact->faces = unpack_pieces(
        packed["faces"], 3, surface.points,
        [&](int k, const Piece& piece) { return surface_of(surfaces.Surface(k), piece); },
        surface.simplices, surface.faces);
    exact->edges = unpack_pieces(
        packed["edges"], 2, surface.points,
        [&](int k, const Piece& piece) { return curve_of(curves.Curve(k), piece); },
        exact->segments, exact->edge_of);
  } catch (const Standard_Failure&) {
    refuse_geometry();
  }
  for (const ArrayNode& face : packed["faces"].children)
    file.solid_of_face.push_back(static_cast<Index>(face.shape[1]));
  surface.exact = exact;
  if (exact->faces.empty()) surface = outline_of(surface);
  if (surface.simplices.size() == 0) throw IsolatedFailure("it has no faces or curves.");
  surface = scaled(std::move(surface), 1 / file.millimetres);
  return file;
}

}  // namespace rbfmesh::formats
