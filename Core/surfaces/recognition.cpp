// The axis comes from the normals, which all meet it: Pottmann and Randrup, "Rotational and helical
// surface approximation for reverse engineering" (1998). Gauss-Newton steps then fit it to the
// nodes, with the best profile for each trial axis.
#include "Core/surfaces/recognition.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "Core/mesh/plane.h"
#include "Core/support/select.h"

namespace rbfmesh {
namespace {

constexpr double kSixDigits = 1e-5;  // of a coordinate, as OpenFOAM writes it
constexpr Index kFittedNodes = 200;
constexpr int kMostAxisSteps = 40;
constexpr double kFarthestAxis = 1e3;  // times the patch's size

using RevolutionKind = Revolution::Kind;

/// Least squares, for columns of about unit size. What they leave open is zero.
Eigen::VectorXd least_squares(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& side) {
  Eigen::MatrixXd gram = matrix.transpose().lazyProduct(matrix);
  gram.diagonal().array() += 1e-15 * gram.trace();
  const Eigen::LDLT<Eigen::MatrixXd> factors(gram);
  const Eigen::VectorXd first = factors.solve(matrix.transpose() * side);
  return first + factors.solve(matrix.transpose() * (side - matrix * first));
}

/// The centre of the circle or sphere through the rows.
Eigen::VectorXd round_centre(Eigen::MatrixXd rows) {
  const Eigen::RowVectorXd mean = rows.colwise().mean();
  rows.rowwise() -= mean;
  const Eigen::VectorXd squares = rows.rowwise().squaredNorm();
  return mean.transpose() + least_squares(2 * rows, squares.array() - squares.mean());
}

Eigen::MatrixXd rows_of(const Points& points) {
  return Eigen::Matrix3Xd::Map(points[0].data(), 3, count(points)).transpose();
}

/// The point at which an axis of that direction passes, if the points lie on a cylinder.
Vec3 centre_across(const Points& points, const Vec3& axis) {
  Eigen::MatrixXd plane(3, 2);
  plane << axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal());
  return points[0].dot(axis) * axis + plane * round_centre(rows_of(points).lazyProduct(plane));
}

/// Sets the profile that fits best about the surface's axis, and returns each point's miss.
Eigen::VectorXd fit_profile(const Points& points, Revolution& surface) {
  Eigen::MatrixXd at(count(points), 2);
  for (Index k = 0; k < count(points); ++k) at.row(k) = surface.meridional(points[k]);
  Profile& profile = surface.profile;
  const bool is_arc = surface.kind == RevolutionKind::Torus;
  profile.origin = is_arc ? round_centre(at) : Eigen::VectorXd(at.colwise().mean());
  at.rowwise() -= profile.origin.transpose();
  if (is_arc) {
    profile.radius = at.rowwise().norm().mean();
    return at.rowwise().norm().array() - *profile.radius;
  }
  if (surface.kind != RevolutionKind::Cylinder) {
    const double angle =
        std::atan2(2 * at.col(0).dot(at.col(1)), at.col(0).squaredNorm() - at.col(1).squaredNorm());
    const Meridional widest(std::cos(angle / 2), std::sin(angle / 2));
    profile.along = widest.dot(profile.along) < 0 ? -widest : widest;
  }
  Eigen::VectorXd heights = at * profile.across();
  if (profile.series.size() == 0) return heights;
  Eigen::ArrayXd t = at * profile.along;
  const double middle = (t.maxCoeff() + t.minCoeff()) / 2;
  profile.origin += middle * profile.along;
  profile.reach = t.maxCoeff() - middle;
  t = (t - middle) / profile.reach;
  Eigen::MatrixXd terms = Eigen::MatrixXd::Ones(t.size(), profile.series.size());
  terms.col(1) = t;
  for (Index k = 2; k < terms.cols(); ++k)
    terms.col(k) = 2 * t * terms.col(k - 1).array() - terms.col(k - 2).array();
  profile.series = least_squares(terms, heights);
  return heights - terms * profile.series;
}

/// Turns and shifts the axis until the profile fits best. The points are about 1 across, round 0.
void fit_axis(const Points& points, Revolution& surface) {
  const auto moved = [&](const Eigen::VectorXd& step) {
    const Vec3 u = surface.axis.unitOrthogonal(), v = surface.axis.cross(u);
    Revolution next = surface;
    next.axis = (surface.axis + step[0] * u + step[1] * v).normalized();
    next.origin += step[2] * u + step[3] * v;
    next.origin -= next.origin.dot(next.axis) * next.axis;
    return next;
  };
  surface = moved(Eigen::VectorXd::Zero(4));
  Eigen::VectorXd misses = fit_profile(points, surface);
  Eigen::MatrixXd slopes(misses.size(), 4);
  for (int round = 0; round < kMostAxisSteps; ++round) {
    constexpr double kNudge = 1e-7;
    for (int k = 0; k < 4; ++k) {
      Revolution nudged = moved(kNudge * Eigen::VectorXd::Unit(4, k));
      slopes.col(k) = (fit_profile(points, nudged) - misses) / kNudge;
    }
    const Eigen::VectorXd step = least_squares(slopes, -misses);
    const double before = misses.norm();
    for (int halvings = 0; halvings < 6 && !(misses.norm() < before); ++halvings) {
      Revolution next = moved(std::ldexp(1.0, -halvings) * step);
      Eigen::VectorXd left = fit_profile(points, next);
      if (!(left.norm() < before)) continue;
      surface = std::move(next);
      misses = std::move(left);
    }
    if (!(misses.norm() < 0.99 * before)) return;
  }
}

/// Works on the nodes less their mean, over their size.
class Recognizer {
 public:
  Recognizer(const Points& points, const Lists& simplices, const SlipSurface& faceted) {
    std::vector<Index> used = simplices.values;
    std::sort(used.begin(), used.end());
    used.erase(std::unique(used.begin(), used.end()), used.end());
    nodes_ = select(points, used);
    frame_ = principal_frame(nodes_);
    size_ = frame_.extent[0];
    // Far from the origin, a file that holds no more than six digits holds no shape either.
    tolerance_ = kSixDigits * (1 + std::min(frame_.origin.norm() / size_, 20.0));
    for (Vec3& node : nodes_) node = scaled(node);
    for (const Index k : some_of(count(nodes_))) fitted_.push_back(nodes_[k]);
    for (const Index s : some_of(simplices.size())) {
      const Span<Index> ids = simplices[s];
      Vec3 centre = Vec3::Zero();
      for (const Index id : ids) centre += points[id] / count(ids);
      const SlipSurface::Foot foot = faceted.slide(centre, centre);
      middles_.push_back(scaled(foot.point));
      normals_.push_back(foot.normal);
      sag_ = std::max(sag_, (foot.point - centre).norm() / size_);
    }
  }

  std::optional<Revolution> circle() const {
    if (count(nodes_) < 5) return std::nullopt;
    Revolution found(RevolutionKind::Circle, centre_across(fitted_, frame_.normal()),
                     frame_.normal());
    for (const Vec3& node : fitted_)
      found.profile.origin += found.meridional(node) / count(fitted_);
    return accepted(found);
  }

  std::optional<Revolution> surface(bool is_elementary) const {
    if (count(nodes_) < 9) return std::nullopt;
    const std::vector<std::pair<Vec3, Vec3>> axes = first_axes();
    const auto fit = [&](RevolutionKind kind, int terms) -> std::optional<Revolution> {
      for (std::size_t k = 0; k < (kind == RevolutionKind::Cylinder ? 1 : axes.size()); ++k) {
        Revolution found(kind, axes[k].first, axes[k].second);
        found.profile.series.setZero(terms);
        fit_axis(fitted_, found);
        if (std::optional<Revolution> result = accepted(found)) return result;
      }
      return std::nullopt;
    };
    std::optional<Revolution> found = fit(RevolutionKind::Cylinder, 0);
    if (!found) found = fit(RevolutionKind::Cone, 0);
    if (!found) found = sphere();
    if (!found && count(nodes_) >= 14) found = fit(RevolutionKind::Torus, 0);
    if (is_elementary) return found;
    for (int terms = 5; !found && terms <= 17 && count(nodes_) >= 3 * (terms + 4); terms += 4)
      found = fit(RevolutionKind::General, terms);
    return found;
  }

 private:
  Vec3 scaled(const Vec3& point) const { return (point - frame_.origin) / size_; }

  /// By golden sections, since even steps might keep to one line of a structured mesh.
  static std::vector<Index> some_of(Index size) {
    std::vector<Index> chosen(std::min(size, kFittedNodes));
    for (Index k = 0; k < count(chosen); ++k)
      chosen[k] =
          size == count(chosen) ? k : static_cast<Index>(std::fmod(k * 0.6180339887, 1) * size);
    return chosen;
  }

  /// Each a point and a direction: a cylinder's, and the two that the normals come closest to.
  std::vector<std::pair<Vec3, Vec3>> first_axes() const {
    Mat3 moments = Mat3::Zero(), mixed = Mat3::Zero(), directions = Mat3::Zero();
    for (Index k = 0; k < count(normals_); ++k) {
      const Vec3 moment = middles_[k].cross(normals_[k]);
      moments += moment * moment.transpose();
      mixed += normals_[k] * moment.transpose();
      directions += normals_[k] * normals_[k].transpose();
    }
    const Vec3 along = Eigen::SelfAdjointEigenSolver<Mat3>(directions).eigenvectors().col(0);
    std::vector<std::pair<Vec3, Vec3>> axes{{centre_across(fitted_, along), along}};
    const Mat3 to_moment = -inverse_above(directions, 1e-12 * directions.trace()) * mixed;
    const Eigen::SelfAdjointEigenSolver<Mat3> modes(moments + mixed.transpose() * to_moment);
    for (int k = 0; k < 2; ++k) {
      const Vec3 axis = modes.eigenvectors().col(k);
      axes.emplace_back(axis.cross(to_moment * axis), axis);
    }
    return axes;
  }

  std::optional<Revolution> sphere() const {
    Revolution found(RevolutionKind::Sphere, round_centre(rows_of(fitted_)), frame_.normal());
    found.profile.radius =
        (rows_of(fitted_).rowwise() - found.origin.transpose()).rowwise().norm().mean();
    return accepted(found);
  }

  /// In the mesh's own coordinates, if it fits.
  std::optional<Revolution> accepted(Revolution found) const {
    const auto are_within = [&](const Points& points, double most) {
      return std::all_of(points.begin(), points.end(),
                         [&](const Vec3& point) { return found.distance(point) <= most; });
    };
    // A series is itself an approximation, and must be a better one than the facets give.
    const bool is_series = found.kind == RevolutionKind::General;
    if (!(found.origin.norm() < kFarthestAxis) || !are_within(middles_, sag_ + tolerance_) ||
        !are_within(nodes_, is_series ? std::min(tolerance_, sag_ / 10) : tolerance_))
      return std::nullopt;
    found.origin = frame_.origin + size_ * found.origin;
    // An axis that is parallel to a coordinate's but for rounding leaves that coordinate alone.
    found.axis = (found.axis.array().abs() < 1e-12).select(0.0, found.axis).normalized().eval();
    Profile& profile = found.profile;
    profile.origin *= size_;
    profile.series *= size_;
    profile.reach *= size_;
    if (profile.radius) *profile.radius *= size_;
    return found;
  }

  Frame frame_;
  double size_, tolerance_, sag_ = 0;
  Points nodes_, fitted_;
  Points middles_, normals_;  // of some simplices, on the faceted surface
};

}  // namespace

std::optional<Revolution> recognize(const Points& points, const Lists& simplices,
                                    const SlipSurface& faceted, bool is_elementary) {
  const Recognizer recognizer(points, simplices, faceted);
  return simplices[0].size() == 2 ? recognizer.circle() : recognizer.surface(is_elementary);
}

}  // namespace rbfmesh
