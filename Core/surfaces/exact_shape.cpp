#include "Core/surfaces/exact_shape.h"

#include <algorithm>

#include "Core/mesh/facet_tree.h"

namespace rbfmesh {
namespace {

class ScaledGeometry : public SlipSurface::Geometry {
 public:
  ScaledGeometry(SlipSurface inner, double factor) : inner_(std::move(inner)), factor_(factor) {}

  SlipSurface::Foot slide(const Vec3& home, const Vec3& wanted) const override {
    SlipSurface::Foot foot = inner_.slide(home / factor_, wanted / factor_);
    foot.point *= factor_;
    foot.curvature /= factor_;
    return foot;
  }
  const char* name() const override { return inner_.name(); }

 private:
  SlipSurface inner_;
  double factor_;
};

class PiecewiseGeometry : public SlipSurface::Geometry {
 public:
  PiecewiseGeometry(FacetTree tree, Points normals, std::vector<Index> piece_of,
                    std::vector<SlipSurface> pieces)
      : tree_(std::move(tree)),
        normals_(std::move(normals)),
        piece_of_(std::move(piece_of)),
        pieces_(std::move(pieces)) {}

  SlipSurface::Foot slide(const Vec3& home, const Vec3& wanted) const override {
    const FacetTree::Nearest start = tree_.nearest(home);
    const auto same_side = [&](const FacetTree::Nearest& other) {
      return normals_.empty() || normals_[other.simplex].dot(normals_[start.simplex]) > 0;
    };
    const FacetTree::Nearest near =
        wanted == home
            ? start
            : tree_.nearest(wanted, (wanted - start.point).norm(), same_side).value_or(start);
    return pieces_[piece_of_[near.simplex]].slide(near.point, wanted);
  }
  const char* name() const override {
    return normals_.empty() ? "free-form curve" : "free-form surface";
  }

 private:
  FacetTree tree_;
  Points normals_;
  std::vector<Index> piece_of_;
  std::vector<SlipSurface> pieces_;
};

}  // namespace

SlipSurface scaled(const SlipSurface& surface, double factor) {
  if (surface.is_flat()) return surface;
  return {std::make_shared<ScaledGeometry>(surface, factor), factor * surface.spacing()};
}

SlipSurface piecewise_surface(const Points& points, const Lists& simplices, Points normals,
                              std::vector<Index> piece_of, std::vector<SlipSurface> pieces) {
  if (std::count(piece_of.begin(), piece_of.end(), piece_of[0]) == count(piece_of))
    return pieces[piece_of[0]];
  double spacing = 0;
  for (Index s = 0; s < simplices.size(); ++s)
    spacing += (points[simplices[s][1]] - points[simplices[s][0]]).norm() / simplices.size();
  return {std::make_shared<PiecewiseGeometry>(FacetTree(points, simplices), std::move(normals),
                                              std::move(piece_of), std::move(pieces)),
          spacing};
}

}  // namespace rbfmesh
