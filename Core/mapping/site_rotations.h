// The rotation of each site of a structure: given, or found from its displacements.
#pragma once

#include <Eigen/Geometry>

#include "Core/mapping/structure.h"

namespace rbfmesh {

/// A *spin* is a small further rotation, as a vector in the global axes. Moments do work on spins.
class SiteRotations {
 public:
  /// `vectors` has the rotation vector of each site. Keeps a reference to `structure`.
  static SiteRotations given(const Structure& structure, const Points& vectors);
  /// Those that best take each site's tangents to where `displacements` put them; the least, where
  /// there is only one.
  static SiteRotations found(const Structure& structure, const Points& displacements);

  /// Their signs agree between neighbours, so they can be interpolated.
  const std::vector<Eigen::Quaterniond>& quaternions() const { return quaternions_; }

  // These two are for those that were found.

  Points spins(const Points& displacement_changes) const;
  /// Adds the forces that do the work of `moments`, and takes their own moment off those.
  void convert(Points& moments, Points& forces) const;

 private:
  explicit SiteRotations(const Structure& structure)
      : structure_(&structure), quaternions_(structure.sites().size()) {}
  void align_signs();

  const Structure* structure_;
  std::vector<Eigen::Quaterniond> quaternions_;
  Points tangents_;
  std::vector<Mat3> slopes_;  // of a site's spin, by each of its tangents
};

}  // namespace rbfmesh
