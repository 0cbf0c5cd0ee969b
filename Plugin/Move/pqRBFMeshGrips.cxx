#include "pqRBFMeshGrips.h"

#include "Core/support/error.h"
#include "Formats/mesh/frame.h"
#include "pqRBFMeshPreview.h"

namespace pqRBFMeshGrips {
namespace {

using rbfmesh::Index;
using rbfmesh::Vec3;
using rbfmesh::formats::kDegree;
using Colour = std::array<unsigned char, 3>;
using Motion = pqRBFMeshMotion;
using Tip = Grip::Tip;

// Those of ParaView's axes.
constexpr std::array<Colour, 3> kAxisColours{{{235, 60, 60}, {245, 220, 40}, {60, 200, 80}}};
constexpr Colour kPlain{255, 255, 255}, kFaint{190, 190, 190};
constexpr double kArrowPixels = 90, kRingPixels = 62, kScalePixels = 42, kReachPixels = 8;
/// An axis that is foreshortened to less than this cannot be dragged with any precision.
constexpr double kLeastForeshortening = 0.25;

/// `start + change`, with no more digits than a pixel tells apart.
double nudged(double start, double change, double pixel) {
  return std::abs(change) > pixel / 2 && std::isfinite(change) ? rounded(start + change, pixel)
                                                               : start;
}

Vec3 nudged(const Vec3& start, const Vec3& change, double pixel) {
  return start.binaryExpr(change, [&](double a, double b) { return nudged(a, b, pixel); });
}

/// The screen as it is seen from one point, through a linear map of directions.
struct Anchor {
  Anchor(const pqRBFMeshScreen& screen, const Vec3& point,
         const Eigen::Matrix3d& map = Eigen::Matrix3d::Identity())
      : At(screen.place(point)),
        Length(screen.pixelLength(point)),
        Zoom(screen.Zoom),
        Sight(screen.sight(point)) {
    for (int axis = 0; axis < 3; ++axis) this->Steps.col(axis) = screen.step(point, map.col(axis));
  }

  bool isSeen() const { return this->Length > 0 && this->At.allFinite(); }
  bool showsAlong(const Vec3& axis) const {
    return (this->Steps * axis.normalized()).norm() * this->Length > kLeastForeshortening;
  }
  Pixel tip(const Vec3& axis, double pixels) const {
    return this->At + pixels * this->Zoom * (this->Steps * axis).normalized();
  }
  /// How many times `axis` the pointer has moved.
  double along(const Vec3& axis, const Drag& drag) const {
    const Pixel step = this->Steps * axis;
    return (drag.To - drag.From).dot(step) / step.squaredNorm();
  }
  /// The shortest displacement that follows the pointer and has no part along the flat axis.
  Vec3 across(const Drag& drag, int flatAxis) const {
    Eigen::Matrix<double, 2, 3> steps = this->Steps;
    if (flatAxis >= 0) steps.col(flatAxis).setZero();
    const Eigen::Matrix2d gram = steps * steps.transpose();
    // The damping keeps it finite in a plane that is seen edge on.
    const Eigen::Matrix2d damped = gram + 1e-6 * gram.trace() * Eigen::Matrix2d::Identity();
    return steps.transpose() * damped.inverse() * (drag.To - drag.From);
  }

  Pixel At;
  double Length, Zoom;
  Vec3 Sight;
  Eigen::Matrix<double, 2, 3> Steps;
};

/// Seen from a point of the patches at rest, once they have been scaled, turned and shifted.
Anchor carried(const pqRBFMeshScreen& screen, const Motion& motion, const Vec3& rest) {
  return {screen, motion.Rigid.apply({rest})[0], motion.Rigid.linear()};
}

std::vector<Pixel> ellipse(const Pixel& centre, const Eigen::Matrix2d& axes) {
  std::vector<Pixel> line;
  for (int degrees = 0; degrees <= 360; degrees += 6)
    line.emplace_back(centre +
                      axes * Pixel(std::cos(degrees * kDegree), std::sin(degrees * kDegree)));
  return line;
}

/// The rings are gimbals, so each changes one of the three angles.
void addRing(int axis, const Motion& start, const Anchor& pivot, std::vector<Grip>& grips) {
  rbfmesh::jobs::PatchMotion outer;
  if (axis != 2) outer.rotate.z() = start.Rigid.rotate.z();
  if (axis == 1) outer.rotate.x() = start.Rigid.rotate.x();
  const Eigen::Matrix3d frame = outer.linear();
  if (std::abs(frame.col(axis).dot(pivot.Sight)) < kLeastForeshortening) return;
  Eigen::Matrix2d axes;
  axes << pivot.Steps * frame.col((axis + 1) % 3), pivot.Steps * frame.col((axis + 2) % 3);
  axes *= kRingPixels * pivot.Zoom * pivot.Length;
  const auto degreesAt = [=](const Pixel& pointer) {
    const Pixel own = axes.inverse() * (pointer - pivot.At);
    return std::atan2(own.y(), own.x()) / kDegree;
  };
  const double from = start.Rigid.rotate[axis];
  grips.push_back(
      {ellipse(pivot.At, axes), Tip::None, kAxisColours[axis], [=](const Drag& drag, Motion& now) {
         double& angle = now.Rigid.rotate[axis];
         const double wanted = from + degreesAt(drag.To) - degreesAt(drag.From);
         angle = nudged(from, angle + std::remainder(wanted - angle, 360) - from, 0.1);
       }});
}

void addScaler(int axis, const Motion& start, const Anchor& pivot, int flatAxis,
               std::vector<Grip>& grips) {
  const Vec3 way = -rbfmesh::jobs::PatchMotion{Vec3::Zero(), start.Rigid.rotate}.linear().col(axis);
  if (!pivot.showsAlong(way)) return;
  const Pixel tip = pivot.tip(way, kScalePixels), arm = tip - pivot.At;
  const Vec3 from = start.Rigid.scale;
  grips.push_back(
      {{pivot.At, tip}, Tip::Square, kAxisColours[axis], [=](const Drag& drag, Motion& now) {
         const double factor =
             std::max(1 + (drag.To - drag.From).dot(arm) / arm.squaredNorm(), 0.02);
         for (int k = 0; k < 3; ++k) {
           const bool scales = k == axis || (drag.Shift && k != flatAxis);
           now.Rigid.scale[k] =
               nudged(from[k], scales ? from[k] * (factor - 1) : 0, 0.01 * std::abs(from[k]));
         }
       }});
}

std::vector<Grip> moveGrips(const Motion& start, const pqRBFMeshPreview& patches,
                            const pqRBFMeshScreen& screen) {
  const Anchor pivot(screen, start.Rigid.origin + start.Rigid.translate);
  const int flat = patches.FlatAxis, barred = patches.Dimension == 2 ? flat : -1;
  std::vector<Grip> grips;
  if (!pivot.isSeen()) return grips;
  for (int axis = 0; axis < 3; ++axis) {
    if (barred < 0 || axis == barred) addRing(axis, start, pivot, grips);
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == barred) continue;
    addScaler(axis, start, pivot, flat, grips);
    const Vec3 way = Vec3::Unit(axis);
    if (!pivot.showsAlong(way)) continue;
    const double from = start.Rigid.translate[axis];
    grips.push_back({{pivot.At, pivot.tip(way, kArrowPixels)},
                     Tip::Arrow,
                     kAxisColours[axis],
                     [=](const Drag& drag, Motion& now) {
                       now.Rigid.translate[axis] =
                           nudged(from, pivot.along(way, drag), pivot.Length);
                     }});
  }
  grips.push_back(
      {{pivot.At}, Tip::Dot, kPlain, [=, from = start.Rigid](const Drag& drag, Motion& now) {
         const Vec3 shift = pivot.across(drag, flat);
         now.Rigid = from;
         if (!drag.Control) {
           now.Rigid.translate = nudged(from.translate, shift, pivot.Length);
           return;
         }
         // Only the pivot moves: the shift makes up for the change of origin.
         const Eigen::Matrix3d map = from.linear();
         now.Rigid.origin = nudged(from.origin, map.inverse() * shift, pivot.Length);
         now.Rigid.translate +=
             (map - Eigen::Matrix3d::Identity()) * (now.Rigid.origin - from.origin);
       }});
  return grips;
}

/// An arrow from `foot + value * way` that changes one number of the shaping.
void addLever(double rbfmesh::jobs::PatchShaping::*number, const Vec3& foot, const Vec3& way,
              const Motion& start, const pqRBFMeshScreen& screen, std::vector<Grip>& grips) {
  const double from = start.Shaping.*number;
  const Anchor anchor = carried(screen, start, foot + from * way);
  if (!anchor.isSeen() || way.isZero(0)) return;
  // One that points at the viewer is drawn upright, and dragged so.
  const bool upright = !anchor.showsAlong(way);
  const Pixel tip =
      upright ? anchor.At + Pixel(0, kRingPixels * anchor.Zoom) : anchor.tip(way, kRingPixels);
  grips.push_back({{anchor.At, tip}, Tip::Arrow, kPlain, [=](const Drag& drag, Motion& now) {
                     const double change = upright ? (drag.To - drag.From).y() * anchor.Length
                                                   : anchor.along(way, drag);
                     now.Shaping.*number = nudged(from, change, anchor.Length);
                   }});
}

/// The point of the patches that is drawn nearest to the pointer; of several, the foremost.
Vec3 pointUnder(const Pixel& pointer, const rbfmesh::Points& rest,
                const rbfmesh::jobs::PatchMotion& motion, const pqRBFMeshScreen& screen) {
  const rbfmesh::Points moved = motion.apply(rest);
  std::pair best(std::numeric_limits<double>::infinity(), 0);
  for (Index k = 0; k < rbfmesh::count(rest); ++k) {
    const double pixel = screen.pixelLength(moved[k]);
    if (pixel <= 0) continue;
    // The distance to the line of sight, and a little for depth.
    const double miss = (screen.place(moved[k]) - pointer).norm() * pixel;
    best = std::min(best, {miss + 0.2 * (moved[k] - screen.Eye).dot(screen.Forward), k});
  }
  return rest[best.second];
}

std::vector<Grip> bumpGrips(const Motion& start, const pqRBFMeshPreview& patches,
                            const pqRBFMeshScreen& screen) {
  const Vec3 centre = start.Shaping.bump_center;
  const Anchor anchor = carried(screen, start, centre);
  std::vector<Grip> grips;
  if (!anchor.isSeen()) return grips;
  const double from = start.Shaping.bump_radius;
  const double radius = std::max(from / anchor.Length, 2 * kReachPixels * anchor.Zoom);
  grips.push_back({ellipse(anchor.At, radius * Eigen::Matrix2d::Identity()), Tip::None, kPlain,
                   [=](const Drag& drag, Motion& now) {
                     const double pixels = std::max((drag.To - anchor.At).norm(), 2.0);
                     now.Shaping.bump_radius = rounded(pixels * anchor.Length, anchor.Length);
                   }});
  addLever(&rbfmesh::jobs::PatchShaping::bump_height, centre,
           start.Shaping.bump_normal(patches.Points), start, screen, grips);
  grips.push_back({{anchor.At}, Tip::Dot, kPlain, [=, &patches](const Drag& drag, Motion& now) {
                     Vec3& place = now.Shaping.bump_center;
                     place = pointUnder(drag.To, patches.Points.points, start.Rigid, screen);
                     // Both sides of a mesh that is one cell thick must move alike.
                     if (const int flat = patches.FlatAxis; flat >= 0)
                       place[flat] = patches.Box.center()[flat];
                   }});
  return grips;
}

/// Where the control point's displacement is in `moves`, to which it is added if need be.
double* displacementOf(const Eigen::Vector3i& index, std::vector<double>& moves) {
  const Vec3 key = index.cast<double>();
  std::size_t at = 0;
  while (at + 6 <= moves.size() && Vec3(&moves[at]) != key) at += 6;
  if (at + 6 > moves.size()) {
    moves.resize(at);
    moves.insert(moves.end(), {key.x(), key.y(), key.z(), 0, 0, 0});
  }
  return &moves[at + 3];
}

std::vector<Grip> latticeGrips(const Motion& start, const pqRBFMeshPreview& patches,
                               const pqRBFMeshScreen& screen) {
  const rbfmesh::jobs::Lattice lattice = start.Shaping.lattice(patches.Points.points);
  const Eigen::Vector3i size = lattice.size, strides(1, size.x(), size.x() * size.y());
  rbfmesh::Points shifts(size.prod(), Vec3::Zero());
  const std::vector<double>& moves = start.Shaping.lattice_moves;
  for (std::size_t at = 0; at + 6 <= moves.size(); at += 6) {
    const Eigen::Array3d index(&moves[at]);
    if ((index >= 0 && index < size.cast<double>().array()).all())
      shifts[strides.dot(index.cast<int>().matrix())] += Vec3(&moves[at + 3]);
  }
  std::vector<Anchor> anchors;
  std::vector<Grip> grips, points;
  for (int n = 0; n < size.prod(); ++n) {
    const Eigen::Vector3i index(n % size.x(), n / strides.y() % size.y(), n / strides.z());
    const Anchor anchor = carried(screen, start, lattice.control_point(index) + shifts[n]);
    anchors.push_back(anchor);
    if (!anchor.isSeen()) continue;
    for (int axis = 0; axis < 3; ++axis) {
      if (index[axis] > 0 && anchors[n - strides[axis]].isSeen())
        grips.push_back({{anchors[n - strides[axis]].At, anchor.At}, Tip::None, kFaint, {}});
    }
    points.push_back({{anchor.At},
                      Tip::Dot,
                      kPlain,
                      [=, flat = patches.FlatAxis](const Drag& drag, Motion& now) {
                        now.Shaping.lattice_moves = moves;
                        Eigen::Map<Vec3> shift(displacementOf(index, now.Shaping.lattice_moves));
                        shift = nudged(shift, anchor.across(drag, flat), anchor.Length);
                      }});
  }
  grips.insert(grips.end(), points.begin(), points.end());
  return grips;
}

double distanceToSegment(const Pixel& point, const Pixel& a, const Pixel& b) {
  const double share = a == b ? 0 : (point - a).dot(b - a) / (b - a).squaredNorm();
  return (a + std::clamp(share, 0.0, 1.0) * (b - a) - point).norm();
}

}  // namespace

rbfmesh::Vec3 roundCentre(const Eigen::AlignedBox3d& box) {
  if (box.isEmpty()) return rbfmesh::Vec3::Zero();
  const double resolution = box.diagonal().norm() / 100;
  return box.center().unaryExpr([&](double x) { return rounded(x, resolution); });
}

double rounded(double value, double resolution) {
  if (!(resolution > 0)) return value;
  const double digits = std::floor(std::log10(resolution)), power = std::pow(10, std::abs(digits));
  // Dividing by a whole power gives the double nearest to the decimal; adding 0 drops a sign of 0.
  return (digits < 0 ? std::round(value * power) / power : std::round(value / power) * power) + 0.0;
}

Index topmost(const pqRBFMeshPreview& patches, const pqRBFMeshScreen& screen) {
  const rbfmesh::Points& points = patches.Points.points;
  const Vec3 centre = patches.Box.center();
  // Of points that are equally high, the one nearest the middle.
  const auto height = [&](const Vec3& point) {
    return (point - centre).dot(screen.Up) - 1e-3 * (point - centre).norm();
  };
  const auto lower = [&](const Vec3& a, const Vec3& b) { return height(a) < height(b); };
  return static_cast<Index>(std::max_element(points.begin(), points.end(), lower) - points.begin());
}

std::vector<Grip> make(Tool tool, const Motion& motion, const pqRBFMeshPreview& patches,
                       const pqRBFMeshScreen& screen) {
  std::vector<Grip> grips;
  if (patches.Points.points.empty()) return grips;
  try {
    if (tool == Tool::Move) return moveGrips(motion, patches, screen);
    if (tool == Tool::Bump) return bumpGrips(motion, patches, screen);
    if (tool == Tool::Lattice) return latticeGrips(motion, patches, screen);
    const Index top = topmost(patches, screen);
    addLever(&rbfmesh::jobs::PatchShaping::offset, patches.Points.points[top],
             patches.Points.directions[top], motion, screen, grips);
  } catch (const rbfmesh::InvalidInput&) {
    grips.clear();  // The panel says which number is at fault.
  }
  return grips;
}

int find(const std::vector<Grip>& grips, const Pixel& pointer, double zoom) {
  std::pair nearestTip(kReachPixels * zoom, 1), nearestLine = nearestTip;
  for (int k = 0; k < rbfmesh::count(grips); ++k) {
    const std::vector<Pixel>& line = grips[k].Line;
    if (!grips[k].Pull) continue;
    if (grips[k].End != Tip::None)
      nearestTip = std::min(nearestTip, {(line.back() - pointer).norm(), -k});
    for (std::size_t n = 1; n < line.size(); ++n)
      nearestLine = std::min(nearestLine, {distanceToSegment(pointer, line[n - 1], line[n]), -k});
  }
  return -(nearestTip.second <= 0 ? nearestTip : nearestLine).second;
}

}  // namespace pqRBFMeshGrips
