#include "Core/quality/finite_volume.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "Core/quality/polytope.h"
#include "Core/quality/volume_measures.h"
#include "Core/support/infinity.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

using Volume = ControlVolume<Vec3>;
constexpr Index kVolumeGrain = 512;

/// Relative to its first node.
void load_volume(const Mesh& mesh, const Points& positions, const Orientation& orientation,
                 Index cell, Volume& volume) {
  const Vec3& origin = positions[mesh.cells[cell][0]];
  volume.load(mesh, orientation, cell,
              [&](Index point) -> Vec3 { return positions[point] - origin; });
}

template <class Visit>
void for_each_volume(const Mesh& mesh, const Points& positions, const Orientation& orientation,
                     const Visit& visit) {
  parallel_chunks(mesh.cell_count(), kVolumeGrain, [&](Index begin, Index end) {
    Volume volume;
    for (Index cell = begin; cell < end; ++cell) {
      load_volume(mesh, positions, orientation, cell, volume);
      visit(cell, volume);
    }
  });
}

double degrees_of(double minus_cosine) {
  return std::acos(std::clamp(-minus_cosine, -1.0, 1.0)) * 180 / M_PI;
}

/// Of some cells. Each value is taken with its test's sense, so that more is worse.
struct TestTally {
  TestTally() { worst.fill(-kInfinity); }

  TestTally operator+(TestTally other) const {
    for (int t = 0; t < kFiniteVolumeTests; ++t) {
      other.half_failures[t] += half_failures[t];
      if (worst[t] >= other.worst[t]) other.worst[t] = worst[t], other.where[t] = where[t];
    }
    other.cosines += cosines;
    other.angles += angles;
    return other;
  }

  std::array<double, kFiniteVolumeTests> worst;
  std::array<std::array<double, 3>, kFiniteVolumeTests> where{};
  /// A face that fails on both of its sides has a half from each.
  std::array<std::int64_t, kFiniteVolumeTests> half_failures{};
  double cosines = 0, angles = 0;  // their sum, and their number
};

class FaceSurvey {
 public:
  FaceSurvey(const Mesh& mesh, const FaceSetting& setting, const Partition& partition,
             const Points& positions, const Orientation& orientation)
      : mesh_(mesh),
        setting_(setting),
        partition_(partition),
        positions_(positions),
        orientation_(orientation),
        centres_(mesh.cell_count()) {
    for (int t = 0; t < kFiniteVolumeTests; ++t) {
      const auto test = static_cast<MeshTest>(t);
      senses_[t] = kind_of(test).sense;
      limits_[t] = senses_[t] * limit_of(test, setting.limits);
      if (kind_of(test).values == nullptr) continue;
      arrays_[t] = &(quality_.*kind_of(test).values);
      arrays_[t]->resize(mesh.cell_count());
    }
    limits_[0] = -std::cos(limits_[0] * M_PI / 180);
    for_each_volume(mesh, positions, orientation, [&](Index cell, const Volume& volume) {
      centres_[cell] = {volume.centroid, volume.volume};
    });
    find_images();
  }

  FaceQuality run() {
    std::vector<TestTally> parts(mesh_.cell_count() / kVolumeGrain + 1);
    parallel_chunks(mesh_.cell_count(), kVolumeGrain, [&](Index begin, Index end) {
      MeasureWalk walk;
      TestTally of_halo;
      for (Index cell = begin; cell < end; ++cell)
        measure(cell, walk, partition_.owns_cell(cell) ? parts[begin / kVolumeGrain] : of_halo);
    });
    parts = all_gather(partition_.ranks(),
                       std::vector{std::accumulate(parts.begin(), parts.end(), TestTally())});
    const TestTally all = std::accumulate(parts.begin(), parts.end(), TestTally());
    for (int t = 0; t < kFiniteVolumeTests; ++t) {
      const auto test = static_cast<MeshTest>(t);
      quality_.tests.push_back({test, limit_of(test, setting_.limits), shown(t, all.worst[t]),
                                Vec3(all.where[t].data()), (all.half_failures[t] + 1) / 2});
    }
    quality_.mean_non_orthogonality = all.angles > 0 ? degrees_of(all.cosines / all.angles) : 0;
    return std::move(quality_);
  }

 private:
  /// A test that had nothing to measure gives the value of a cube.
  double shown(int t, double badness) const {
    constexpr std::array<double, kFiniteVolumeTests> kBest{
        -1, 0,  -0.5, -1, -kInfinity, 1,          -kInfinity,
        -1, -1, 0,    0,  -kInfinity, -kInfinity, -kInfinity};
    badness = std::max(badness, kBest[t]);
    return t == 0 ? degrees_of(badness) : std::isinf(badness) ? 0 : senses_[t] * badness;
  }

  /// For each coupled face, the cell beyond it, from the face's centroid.
  void find_images() {
    std::vector<Beyond<Vec3>> inwards;
    Volume volume;
    for (const CoupledFace& own : setting_.coupled) {
      load_volume(mesh_, positions_, orientation_, own.cell, volume);
      inwards.push_back({Vec3::Zero(), volume.volume});
      for (const Volume::Face& face : volume.faces) {
        if (face.side == own.side) inwards.back().centroid = volume.centroid - face.centroid;
      }
    }
    inwards = all_gather(partition_.ranks(), std::move(inwards));
    for (const CoupledFace& own : setting_.coupled) {
      const auto& [way, size] = inwards[own.partner];
      images_[{own.cell, own.side}] = {own.rotation * way, size};
    }
  }

  void load(Index cell, MeasureWalk& walk) const {
    load_volume(mesh_, positions_, orientation_, cell, walk.cell);
    const Vec3& origin = positions_[mesh_.cells[cell][0]];
    walk.is_inner.assign(walk.cell.faces.size(), 1);
    walk.beyond.resize(walk.cell.faces.size());
    for (Index f = 0; f < count(walk.beyond); ++f) {
      const Volume::Face& face = walk.cell.faces[f];
      if (const Index other = setting_.neighbours[cell][face.side]; other != kNone) {
        walk.beyond[f] = centres_[other];
        walk.beyond[f].centroid += positions_[mesh_.cells[other][0]] - origin;
      } else if (const auto image = images_.find({cell, face.side}); image != images_.end()) {
        walk.beyond[f] = {face.centroid + image->second.centroid, image->second.volume};
      } else {
        walk.is_inner[f] = 0;
      }
    }
  }

  /// Calls visit(measure, value) for the tests that the optimiser knows nothing of.
  template <class Visit>
  void measure_the_rest(const Volume& volume, const Visit& visit) const {
    visit({MeshTest::Volume}, volume.volume);
    double misalignment = 0;
    for (Index f = 0; f < count(volume.faces); ++f) {
      const Volume::Face& face = volume.faces[f];
      const double area = face.area.norm();
      visit({MeshTest::FaceArea, f}, area);
      visit({MeshTest::FacePyramids, f},
            face.area.dot(face.centroid - volume.centroid) / volume.dimension);
      double unfolded = 1e-300, sine = 0;
      for (Index k = 0; k < face.size && volume.dimension == 3; ++k) {
        const Vec3 edge = volume.corner(face, k + 1) - volume.corner(face, k),
                   turn = edge.cross(volume.corner(face, k + 2) - volume.corner(face, k + 1));
        unfolded += edge.cross(face.centroid - volume.corner(face, k)).norm() / 2;
        if (turn.dot(face.area) < 0) {
          sine =
              std::max(sine, turn.norm() / edge.norm() /
                                 (volume.corner(face, k + 2) - volume.corner(face, k + 1)).norm());
        }
        if (setting_.flat_axes.is_extruded) misalignment = std::max(misalignment, slant_of(edge));
      }
      if (face.size > 3) visit({MeshTest::Flatness, f}, area / unfolded);
      if (sine > 0) visit({MeshTest::FaceAngle, f}, std::asin(std::min(sine, 1.0)) * 180 / M_PI);
    }
    visit({MeshTest::Misalignment}, misalignment);
  }

  /// An edge should run along one flat axis, or across them all.
  double slant_of(const Vec3& edge) const {
    const Vec3 parts = edge.normalized().cwiseAbs();
    double slant = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (!setting_.flat_axes.is_flat[axis]) continue;
      slant = std::max(
          slant, std::min(parts[axis], std::max(parts[(axis + 1) % 3], parts[(axis + 2) % 3])));
    }
    return slant;
  }

  void measure(Index cell, MeasureWalk& walk, TestTally& tally) {
    load(cell, walk);
    std::array<double, kFiniteVolumeTests> worst;
    worst.fill(-kInfinity);
    std::array<Index, kFiniteVolumeTests> counted;  // the last face that has failed, plus 2
    counted.fill(0);
    const auto visit = [&](const Measure& measure, double value) {
      const int t = static_cast<int>(measure.test);
      const double badness = senses_[t] * value;
      if (measure.test == MeshTest::NonOrthogonality) tally.cosines += value, ++tally.angles;
      worst[t] = std::max(worst[t], badness);
      const bool is_of_cell = measure.face == kNone || measure.test == MeshTest::Concavity;
      if (badness > tally.worst[t]) {
        tally.worst[t] = badness;
        Vec3::Map(tally.where[t].data()) =
            positions_[mesh_.cells[cell][0]] +
            (is_of_cell ? walk.cell.centroid : walk.cell.faces[measure.face].centroid);
      }
      if (badness <= limits_[t]) return;
      const bool is_fan = measure.test == MeshTest::FaceTets && measure.second != kNone;
      const Index item = is_of_cell ? 1 : measure.face + 2;
      if (std::exchange(counted[t], item) == item && !is_fan) return;
      const bool is_one_sided = is_of_cell || measure.test == MeshTest::FaceWeight ||
                                measure.test == MeshTest::VolumeRatio ||
                                measure.test == MeshTest::FacePyramids ||
                                (measure.test == MeshTest::FaceTets && !is_fan);
      tally.half_failures[t] += is_one_sided || !walk.is_inner[measure.face] ? 2 : 1;
    };
    walk.for_each(kMeasuredTests, {setting_.flat_axes, walk.cell.dimension, orientation_, cell},
                  visit);
    measure_the_rest(walk.cell, visit);
    for (int t = 0; t < kFiniteVolumeTests; ++t) {
      if (arrays_[t] != nullptr) (*arrays_[t])[cell] = shown(t, worst[t]);
    }
  }

  const Mesh& mesh_;
  const FaceSetting& setting_;
  const Partition& partition_;
  const Points& positions_;
  const Orientation& orientation_;
  std::vector<Beyond<Vec3>> centres_;  // each from its cell's first node
  std::map<std::pair<Index, int>, Beyond<Vec3>> images_;
  std::array<double, kFiniteVolumeTests> senses_{}, limits_{};
  FaceQuality quality_;
  std::array<std::vector<double>*, kFiniteVolumeTests> arrays_{};
};

}  // namespace

Validity certify_finite_volumes(const Mesh& mesh, const Points& positions,
                                const Orientation& orientation) {
  Validity validity = certify(mesh, positions, orientation);
  for_each_volume(mesh, positions, orientation, [&](Index cell, const Volume& volume) {
    double least = std::numeric_limits<double>::max(), greatest = 1e-300;
    for (const Volume::Face& face : volume.faces) {
      const double pyramid = face.area.dot(face.centroid - volume.centroid);
      least = std::min(least, pyramid);
      greatest = std::max(greatest, std::abs(pyramid));
    }
    const bool valid = orientation.signs[cell] != 0 && volume.volume > 0 &&
                       least > 16 * std::numeric_limits<double>::epsilon() * greatest &&
                       !is_flat(mesh, positions, cell, volume.volume);
    double& ratio = validity.scaled_jacobian[cell];
    ratio = valid ? std::max(ratio, 0.0) : std::min({ratio, least / greatest, 0.0});
    validity.valid[cell] = valid;
  });
  return validity;
}

FaceQuality measure_faces(const Mesh& mesh, const FaceSetting& setting, const Partition& partition,
                          const Points& positions, const Orientation& orientation) {
  return FaceSurvey(mesh, setting, partition, positions, orientation).run();
}

}  // namespace rbfmesh
