#include "Core/fitting/placing.h"

#include <algorithm>

#include "Core/mesh/precision.h"
#include "Core/surfaces/tangent_faces.h"

namespace rbfmesh {
namespace {

using Image = ShapeMap::Image;

constexpr int kRimSteps = 6;
/// Two surfaces that meet at a sine squared below this do not tell where they cross.
constexpr double kGrazingRim = 0.02;

/// For each point of the skin. Of those that regions share, an edge has the say, or else a change.
std::vector<Image> images_of(const Skin& skin, const Footing& footing, const ShapeMap& map) {
  const Points& rest = skin.facets.points;
  std::vector<ShapeMap::Node> nodes;
  nodes.reserve(footing.nodes.size());
  for (const auto& [point, simplex] : footing.nodes) nodes.push_back({rest[point], simplex});
  const std::vector<Image> found = map.carry(nodes, footing.owners, noise_of(rest));
  std::vector<Image> images(rest.size());
  for (Index point = 0; point < count(rest); ++point) images[point].point = rest[point];
  for (Index k = 0; k < count(found); ++k) {
    const Index point = footing.nodes[k].first;
    const auto rank = [&](const Image& image) {
      return std::tuple(image.pair != kNone, image.is_on_edge, image.point != rest[point]);
    };
    if (rank(found[k]) > rank(images[point])) images[point] = found[k];
  }
  return images;
}

/// Takes the nodes where a fitted face ends to where it now crosses the patch beside it.
void keep_rims(const Skin& skin, const Flags& is_fitted, const ShapeMap& map, const Brep& target,
               double feature_angle, std::vector<Image>& images) {
  if (skin.is_shell || std::count(is_fitted.begin(), is_fitted.end(), 0) == 0) return;
  const Boundary& facets = skin.facets;
  const Patches patches = find_labelled_patches(
      facets, feature_angle, std::vector<Index>(is_fitted.begin(), is_fitted.end()));
  const std::vector<Lists> simplices = simplices_of_patches(facets, patches);
  Flags stays(patches.count, 0);
  for (Index facet = 0; facet < facets.facet_count(); ++facet)
    stays[patches.of_facet[facet]] = !is_fitted[facet];
  std::map<Index, SlipSurface> sides, faces;
  for (Index point = 0; point < count(images); ++point) {
    Image& image = images[point];
    const Vec3& rest = facets.points[point];
    if (image.pair == kNone || image.is_on_edge || image.point == rest) continue;
    for (const Index patch : patches.of_point[point]) {
      if (!stays[patch] || simplices[patch].size() == 0) continue;
      if (sides.count(patch) == 0)
        sides.emplace(patch, SlipSurface::through(facets.points, simplices[patch]));
      if (faces.count(image.pair) == 0)
        faces.emplace(image.pair, target.slip_surface(map.new_simplices(image.pair)));
      const SlipSurface &side = sides.at(patch), &face = faces.at(image.pair);
      const Vec3 home = image.point, offset = face.leave(home, home);
      for (int step = 0; step < kRimSteps; ++step) {
        const SlipSurface::Foot on = face.slide(home - offset, image.point - offset),
                                beside = side.slide(rest, image.point);
        const Mat3 across = on.tangent * (Mat3::Identity() - beside.tangent);
        image.point = on.point + offset;
        image.point +=
            inverse_above(across * on.tangent, kGrazingRim) * across * (beside.point - image.point);
      }
    }
  }
}

}  // namespace

Placing::Placing(const Skin& skin, const Footing& footing, const ShapeMap& map, const Brep& target,
                 const FitOptions& options, const std::vector<PointKey>& landmarks)
    : targets(options.landmarks) {
  const Boundary& facets = skin.facets;
  std::vector<Image> images = images_of(skin, footing, map);
  std::vector<Index> pair_of_facet;
  for (const Index simplex : footing.of_facet) {
    pair_of_facet.push_back(simplex == kNone ? kNone : map.pairing().of_simplex[0][simplex]);
    is_fitted.push_back(pair_of_facet.back() != kNone);
  }
  keep_rims(skin, is_fitted, map, target, options.adapt.feature_angle, images);

  Flags has_changed(map.pairing().count, 0), is_inner(images.size(), 1);
  for (Index facet = 0; facet < facets.facet_count(); ++facet) {
    for (const Index point : facets.nodes[facet]) {
      is_inner[point] &= !images[point].is_on_edge && images[point].pair == pair_of_facet[facet];
      if (is_fitted[facet])
        has_changed[pair_of_facet[facet]] |= images[point].point != facets.points[point];
    }
  }
  changed_pairs = static_cast<Index>(std::count(has_changed.begin(), has_changed.end(), 1));

  // The second of two periodic sides goes as the first does.
  Flags is_left_out(images.size(), 0);
  const BoundaryConditions& conditions = options.adapt.conditions;
  for (const PeriodicSides& sides : conditions.periodic) {
    if (skin.is_shell || !skin.regions.empty() || conditions.periodicity == Periodicity::Off) break;
    for (const auto& [first, second] : sides.points) {
      if (std::max(first, second) < count(images) && first != second)
        is_left_out[second] |= images[first].pair != kNone && !is_left_out[first];
    }
  }
  SlidingTargets slides;
  std::vector<Index> surface_of(has_changed.size(), kNone);
  for (Index point = 0; point < count(images); ++point) {
    const Image& image = images[point];
    if (image.pair == kNone || is_left_out[point] ||
        std::count(landmarks.begin(), landmarks.end(), facets.keys[point]) > 0)
      continue;
    if (facets.mesh_points[point] != kNone) {
      targets.ids.push_back(facets.mesh_points[point]);
      targets.positions.push_back(image.point);
    }
    if (!is_inner[point] || !has_changed[image.pair]) continue;
    Index& surface = surface_of[image.pair];
    if (surface == kNone) {
      surface = count(slides.surfaces);
      slides.surfaces.push_back(target.slip_surface(map.new_simplices(image.pair)));
    }
    if (slides.surfaces[surface].is_flat() || image.point != facets.points[point])
      slides.points.emplace_back(facets.keys[point], surface);
  }
  sliding = std::make_shared<SlidingTargets>(std::move(slides));
}

}  // namespace rbfmesh
