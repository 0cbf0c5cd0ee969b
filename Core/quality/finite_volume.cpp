#include "Core/quality/finite_volume.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "Core/quality/polytope.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

struct Face {
  int side;
  Vec3 centroid, area;
};

/// One cell at a time. Positions are relative to its first node, to keep a thin cell's digits.
class ControlVolume {
 public:
  ControlVolume(const Mesh& mesh, const Points& positions, const Orientation& orientation)
      : mesh_(mesh),
        positions_(positions),
        orientation_(orientation),
        dimension_(mesh.dimension()) {}

  void load(Index cell) {
    cell_ = cell;
    origin = positions_[mesh_.cells[cell][0]];
    faces.clear();
    Vec3 mean = Vec3::Zero();
    for (int side = 0; side < mesh_.side_count(cell); ++side) {
      if (count(corners(side)) < dimension_) continue;  // it has collapsed
      Face& face = faces.emplace_back(measure(side));
      if (orientation_.signs[cell] < 0) face.area *= -1;
      mean += face.centroid;
    }
    mean /= std::max(count(faces), 1);
    Vec3 moment = Vec3::Zero();
    volume = 0;
    for (const Face& face : faces) {
      const double pyramid = face.area.dot(face.centroid - mean) / dimension_;
      volume += pyramid;
      moment += pyramid * (face.centroid - mean) * dimension_ / (dimension_ + 1);
    }
    centroid = volume != 0 ? Vec3(mean + moment / volume) : mean;
  }

  /// The distinct corners of one side. The view lasts until the next call.
  const Points& corners(int side) {
    mesh_.side_corners(cell_, side, loop_);
    corners_.clear();
    for (std::size_t k = 0; k < loop_.size(); ++k) {
      if (loop_[k] != loop_[(k + 1) % loop_.size()])
        corners_.emplace_back(positions_[loop_[k]] - origin);
    }
    return corners_;
  }

  Vec3 origin = Vec3::Zero(), centroid = Vec3::Zero();
  double volume = 0;
  std::vector<Face> faces;

 private:
  Face measure(int side) const {
    const Points& at = corners_;
    if (dimension_ == 2)
      return {side, (at[0] + at[1]) / 2, (at[1] - at[0]).cross(orientation_.normal(cell_))};
    Vec3 mean = Vec3::Zero(), area = Vec3::Zero(), moment = Vec3::Zero();
    for (const Vec3& corner : at) mean += corner;
    mean /= count(at);
    double total = 0;
    for (std::size_t k = 0; k < at.size(); ++k) {
      const Vec3 a = at[k] - mean, b = at[(k + 1) % at.size()] - mean, triangle = a.cross(b) / 2;
      const double size = triangle.norm();
      area += triangle;
      total += size;
      moment += size * (a + b) / 3;
    }
    return {side, total > 0 ? Vec3(mean + moment / total) : mean, area};
  }

  const Mesh& mesh_;
  const Points& positions_;
  const Orientation& orientation_;
  int dimension_;
  Index cell_ = 0;
  std::vector<Index> loop_;
  Points corners_;
};

template <class Visit>
void for_each_volume(const Mesh& mesh, const Points& positions, const Orientation& orientation,
                     const Visit& visit) {
  parallel_chunks(mesh.cell_count(), 512, [&](Index begin, Index end) {
    ControlVolume volume(mesh, positions, orientation);
    for (Index cell = begin; cell < end; ++cell) {
      volume.load(cell);
      visit(cell, volume);
    }
  });
}

/// By a coupled face's cell and side: the way from its centroid to that of the cell beyond it.
std::map<std::pair<Index, int>, Vec3> centroids_beyond(ControlVolume volume,
                                                       const std::vector<CoupledFace>& coupled,
                                                       Communicator* ranks) {
  Points inwards;
  for (const CoupledFace& own : coupled) {
    volume.load(own.cell);
    Vec3& way = inwards.emplace_back(Vec3::Zero());
    for (const Face& face : volume.faces) {
      if (face.side == own.side) way = volume.centroid - face.centroid;
    }
  }
  inwards = all_gather(ranks, std::move(inwards));
  std::map<std::pair<Index, int>, Vec3> beyond;
  for (const CoupledFace& own : coupled)
    beyond[{own.cell, own.side}] = own.rotation * inwards[own.partner];
  return beyond;
}

/// `across` leads from the cell's centroid to the one beyond the face.
double skewness(ControlVolume& cell, const Face& face, const Vec3& across) {
  const Vec3 to_face = face.centroid - cell.centroid;
  const double approach = face.area.dot(across);
  const Vec3 miss =
      approach != 0 ? Vec3(to_face - face.area.dot(to_face) / approach * across) : to_face;
  const Vec3 direction = miss.normalized();
  double extent = std::max(across.norm() / 5, 1e-300);
  for (const Vec3& corner : cell.corners(face.side))
    extent = std::max(extent, std::abs(direction.dot(corner - face.centroid)));
  return miss.norm() / extent;
}

}  // namespace

Validity certify_finite_volumes(const Mesh& mesh, const Points& positions,
                                const Orientation& orientation) {
  Validity validity = certify(mesh, positions, orientation);
  for_each_volume(mesh, positions, orientation, [&](Index cell, const ControlVolume& volume) {
    double least = std::numeric_limits<double>::max(), greatest = 1e-300;
    for (const Face& face : volume.faces) {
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

FaceQuality measure_faces(const Mesh& mesh, const Lists& neighbours,
                          const std::vector<CoupledFace>& coupled, Communicator* ranks,
                          const Points& positions, const Orientation& orientation) {
  const auto beyond = centroids_beyond(ControlVolume(mesh, positions, orientation), coupled, ranks);
  Points centroids(mesh.cell_count());
  for_each_volume(mesh, positions, orientation, [&](Index cell, const ControlVolume& volume) {
    centroids[cell] = volume.centroid;
  });
  FaceQuality quality{std::vector(centroids.size(), 0.0), std::vector(centroids.size(), 0.0)};
  for_each_volume(mesh, positions, orientation, [&](Index cell, ControlVolume& volume) {
    double cosine = 1;
    for (const Face& face : volume.faces) {
      const Index other = neighbours[cell][face.side];
      const Vec3 normal = face.area.normalized();
      const auto image = other == kNone ? beyond.find({cell, face.side}) : beyond.end();
      Vec3 across = 2 * normal.dot(face.centroid - volume.centroid) * normal;
      if (image != beyond.end()) across = face.centroid + image->second - volume.centroid;
      if (other != kNone)
        across =
            (positions[mesh.cells[other][0]] - volume.origin) + centroids[other] - volume.centroid;
      if (other != kNone || image != beyond.end())
        cosine = std::min(cosine, normal.dot(across.normalized()));
      quality.skewness[cell] = std::max(quality.skewness[cell], skewness(volume, face, across));
    }
    quality.non_orthogonality[cell] = std::acos(std::max(cosine, -1.0)) * 180 / M_PI;
  });
  return quality;
}

}  // namespace rbfmesh
