#include "Jobs/design/design_targets.h"

#include <map>

#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/frame.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

std::vector<double> selection_weights(std::optional<Selection> selection, const Points& points,
                                      const DesignMesh& mesh) {
  if (!selection) return std::vector(points.size(), 1.0);
  if (const auto* ids = std::get_if<std::vector<std::int64_t>>(&selection->part))
    selection->part = mesh.positions(*ids);
  return selection->weights(points);
}

}  // namespace

/// What a motion does to one point: it turns its normal and moves it. To first order, a change dx
/// of the point, a spin w of its normal and a change dv of the value become
///
///     dx' = linear dx + w x along_normal + by_value dv,    w' = turn w + spin_by_value dv.
struct DesignTargets::Step {
  Vec3 move = Vec3::Zero();
  Mat3 linear = Mat3::Identity(), turn = Mat3::Identity();
  Vec3 along_normal = Vec3::Zero(), by_value = Vec3::Zero(), spin_by_value = Vec3::Zero();

  Step() = default;
  /// Of any motion but a lattice. `normal` has been turned already.
  Step(const NamedMotion& motion, double value, double weight, const Vec3& point,
       const Vec3& normal) {
    if (const auto* rotate = std::get_if<Rotate>(&motion.kind)) {
      spin_by_value = weight * kDegree * rotate->axis.normalized();
      const Vec3 angle = value * spin_by_value;
      const Mat3 change = helix_chord(angle) * skew(angle);
      linear = turn += change;
      move = change * (point - rotate->origin);
      by_value = spin_by_value.cross(point + move - rotate->origin);
    } else if (const auto* scale = std::get_if<Scale>(&motion.kind)) {
      const Vec3 axis = scale->direction.value_or(Vec3::Zero()).normalized();
      const Mat3 along =
          weight * (scale->direction ? Mat3(axis * axis.transpose()) : Mat3::Identity());
      linear += (value - 1) * along;
      by_value = along * (point - scale->origin);
      move = (value - 1) * by_value;
    } else if (const auto* translate = std::get_if<Translate>(&motion.kind)) {
      by_value = weight * translate->direction.normalized();
      move = value * by_value;
    } else {
      by_value = weight * normal;
      move = along_normal = value * by_value;
    }
  }
};

DesignTargets::DesignTargets(Design design, const DesignMesh& mesh) : design_(std::move(design)) {
  std::map<std::vector<std::string>, PickedPoints> picked;
  std::map<Index, Vec3> points;
  const auto is_dimension = [](const NamedMotion& motion) {
    return std::holds_alternative<Dimension>(motion.kind);
  };
  for (const NamedMotion& motion : design_.motions) {
    if (is_dimension(motion) || picked.count(motion.patches) > 0) continue;
    in_motion(motion.name, [&] { picked[motion.patches] = mesh.pick(motion.patches); });
    const PickedPoints& some = picked[motion.patches];
    for (Index k = 0; k < count(some.ids); ++k) points.emplace(some.ids[k], some.own.points[k]);
  }
  if (std::any_of(design_.motions.begin(), design_.motions.end(), is_dimension))
    dimensions_ = std::make_shared<DesignDimensions>(design_, mesh, points);
  for (const auto& [id, point] : points) {
    ids_.push_back(id);
    rest_.push_back(point);
  }
  Index values = 0;
  Flags is_moved(ids_.size(), 0);
  for (const NamedMotion& motion : design_.motions) {
    Bound& bound = bound_.emplace_back();
    if (!is_dimension(motion))
      in_motion(motion.name, [&] { bound = bind(motion, picked[motion.patches], mesh); });
    bound.first_value = std::exchange(values, values + motion.value_count());
    for (const Member& member : bound.members) is_moved[member.place] = 1;
  }
  if (dimensions_) dimensions_->place_among(ids_, is_moved);
}

DesignTargets::Bound DesignTargets::bind(const NamedMotion& motion, const PickedPoints& picked,
                                         const DesignMesh& mesh) const {
  const std::vector<double> of_whole =
      selection_weights(motion.selection, picked.whole.points, mesh);
  PatchPoints selected;
  for (Index k = 0; k < count(of_whole); ++k) {
    if (of_whole[k] == 0) continue;
    selected.points.push_back(picked.whole.points[k]);
    selected.directions.push_back(picked.whole.directions[k]);
  }
  if (selected.points.empty()) {
    throw InvalidInput(
        text("No point of ", quote_all(motion.patches),
             motion.selection ? " is in the selection, or within its blend." : " is in the mesh."));
  }
  Bound bound{0};
  PatchShaping unit;
  if (std::holds_alternative<Offset>(motion.kind)) unit.offset = 1;
  if (const auto* bump = std::get_if<Bump>(&motion.kind))
    unit = {0, bump->extent.center, bump->extent.radius, 1};
  const auto* lattice = std::get_if<FreeForm>(&motion.kind);
  if (lattice != nullptr) {
    unit.lattice_size = lattice->size;
    unit.lattice_box = lattice->bounds.value_or(unit.lattice_box);
    bound.lattice = unit.lattice(selected.points);
    const auto is_inside = [&](const Vec3& point) { return bound.lattice.box.contains(point); };
    if (std::none_of(selected.points.begin(), selected.points.end(), is_inside))
      throw InvalidInput("No point of its patches is within the lattice's bounds.");
  }
  const bool follows_normal = unit.offset != 0 || unit.bump_height != 0;
  const Points normals = unit.displacements(picked.own, selected);
  const std::vector<double> weights = selection_weights(motion.selection, picked.own.points, mesh);
  for (Index k = 0; k < count(weights); ++k) {
    if (weights[k] == 0 || (follows_normal && normals[k].isZero(0))) continue;
    const auto place = std::lower_bound(ids_.begin(), ids_.end(), picked.ids[k]) - ids_.begin();
    bound.members.push_back({static_cast<Index>(place), weights[k], normals[k]});
  }
  return bound;
}

void DesignTargets::require_usable(const Values& values) const {
  if (values.size() != design_.rest_values().size())
    throw InvalidInput(text("There are ", values.size(), " values for the design's ",
                            design_.rest_values().size(), '.'));
  for (Index m = 0; m < count(bound_); ++m) {
    const NamedMotion& motion = design_.motions[m];
    const double* own = &values[bound_[m].first_value];
    if (!(Eigen::ArrayXd::Map(own, motion.value_count()).abs() < 1e100).all())
      throw InvalidInput(text("The value of ", quote(motion.name), " is not finite."));
    if (!motion.is_positive() || *own > 0) continue;
    throw InvalidInput(text("The value of ", quote(motion.name), " is ", *own, ", but ",
                            std::holds_alternative<Scale>(motion.kind) ? "a scale is a factor"
                                                                       : "a dimension is a length",
                            " above 0, and ", motion.rest_value(), " at rest."));
  }
}

Points DesignTargets::apply(const Values& values, std::vector<std::vector<Step>>* steps) const {
  require_usable(values);
  const Points start = dimensions_ ? add_scaled(rest_, dimensions_->moves(values)) : rest_;
  Points points = start;
  std::vector<Mat3> turns(points.size(), Mat3::Identity());
  for (Index m = 0; m < count(bound_); ++m) {
    const NamedMotion& motion = design_.motions[m];
    const Bound& bound = bound_[m];
    const double* own = &values[bound.first_value];
    if (steps != nullptr) steps->emplace_back(bound.members.size());
    const auto move = [&](Index k) {
      const auto& [place, weight, normal] = bound.members[k];
      Step step;
      if (std::holds_alternative<FreeForm>(motion.kind)) {
        step.move = weight * bound.lattice.displacement(rest_[place], own);
      } else {
        step = Step(motion, *own, weight, points[place], turns[place] * normal);
      }
      points[place] += step.move;
      turns[place] = step.turn * turns[place];
      if (steps != nullptr) steps->back()[k] = step;
    };
    parallel_for(count(bound.members), move, 512);
  }
  if (dimensions_) dimensions_->carry(add_scaled(points, start, -1), points);
  return points;
}

Points DesignTargets::targets(const Values& values) const { return apply(values, nullptr); }

Points DesignTargets::jvp(const Values& values, const Values& changes) const {
  if (changes.size() != values.size() ||
      !Eigen::VectorXd::Map(changes.data(), count(changes)).allFinite())
    throw InvalidInput("Give a finite change for each of the design's values.");
  std::vector<std::vector<Step>> steps;
  apply(values, &steps);
  Points spins = zero_points(count(rest_));
  const Points start = dimensions_ ? dimensions_->jvp(values, changes) : spins;
  Points moves = start;
  for (Index m = 0; m < count(bound_); ++m) {
    const Bound& bound = bound_[m];
    const double* own = &changes[bound.first_value];
    parallel_for(count(bound.members), [&](Index k) {
      const Step& step = steps[m][k];
      const Index place = bound.members[k].place;
      moves[place] =
          step.linear * moves[place] + spins[place].cross(step.along_normal) + *own * step.by_value;
      spins[place] = step.turn * spins[place] + *own * step.spin_by_value;
      if (std::holds_alternative<FreeForm>(design_.motions[m].kind))
        moves[place] += bound.members[k].weight * bound.lattice.displacement(rest_[place], own);
    });
  }
  if (dimensions_) dimensions_->carry(add_scaled(moves, start, -1), moves);
  return moves;
}

Values DesignTargets::vjp(const Values& values, const Points& gradients) const {
  std::vector<std::vector<Step>> steps;
  apply(values, &steps);
  Values sums(values.size(), 0);
  Points moments = zero_points(count(rest_));
  const Points carried = dimensions_ ? dimensions_->carry_transposed(gradients) : moments;
  Points forces = add_scaled(gradients, carried);
  for (Index m = count(bound_) - 1; m >= 0; --m) {
    const Bound& bound = bound_[m];
    double* own = &sums[bound.first_value];
    for (Index k = 0; k < count(bound.members); ++k) {
      if (k % 4096 == 0) check_cancelled();
      const Step& step = steps[m][k];
      const Index place = bound.members[k].place;
      if (std::holds_alternative<FreeForm>(design_.motions[m].kind))
        bound.lattice.add_gradient(rest_[place], bound.members[k].weight * forces[place], own);
      *own += step.by_value.dot(forces[place]) + step.spin_by_value.dot(moments[place]);
      moments[place] =
          step.turn.transpose() * moments[place] + step.along_normal.cross(forces[place]);
      forces[place] = step.linear.transpose() * forces[place];
    }
  }
  if (dimensions_) dimensions_->add_vjp(values, add_scaled(forces, carried, -1), sums);
  return sums;
}

}  // namespace rbfmesh::jobs
