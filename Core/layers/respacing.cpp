#include "Core/layers/respacing.h"

#include <algorithm>
#include <cmath>

#include "Core/domain/interface_points.h"
#include "Core/mesh/facet_tree.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

Vec3 last_direction(const WallLine& line, const Points& at) {
  return (at[line.points.back()] - at[line.points.rbegin()[1]]).normalized();
}

/// How far the cells on top of a line reach; 0 if there are none.
double height_beyond(const Domain& domain, const WallLine& line) {
  const Index top = line.points.back();
  const Vec3 ahead = last_direction(line, domain.rest());
  double sum = 0, cells = 0;
  for (const Index cell : domain.connectivity.cells_of_point[top]) {
    const Span<Index> nodes = domain.mesh().cells[cell];
    if (std::count(nodes.begin(), nodes.end(), line.points.rbegin()[1]) > 0) continue;
    double reach = 0;
    for (const Index node : nodes)
      reach = std::max(reach, ahead.dot(domain.rest()[node] - domain.rest()[top]));
    sum += reach;
    ++cells;
  }
  return sum / std::max(cells, 1.0);
}

/// Draws the value of each line that `gives` towards those of its neighbours that `count`.
template <class Gives, class Counts>
void smooth_over(const std::vector<WallLine>& lines, const Gives& gives, const Counts& counts,
                 std::vector<double>& values) {
  constexpr int kSweeps = 8;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    const std::vector<double> before = values;
    for (Index k = 0; k < count(lines); ++k) {
      if (!gives(k)) continue;
      double number = 1;
      for (const Index other : lines[k].beside) {
        if (!counts(other)) continue;
        values[k] += before[other];
        ++number;
      }
      values[k] /= number;
    }
  }
}

const Domain& respaceable(const Domain& domain) {
  if (domain.partition.ranks() != nullptr)
    throw InvalidInput("Layers cannot be respaced across MPI ranks. Run it in one process.");
  if (has_curved_cells(domain.mesh()))
    throw InvalidInput("The mesh has curved cells. Respace the straight mesh, and then curve it.");
  return domain;
}

}  // namespace

Respacing::Respacing(const Domain& domain, const FirstHeights& wall, const AdaptOptions& options)
    : domain_(respaceable(domain)), wall_(wall), options_(options), steps_(domain, options) {
  const Boundary& boundary = domain.boundary;
  if (wall.heights.size() != 1 && wall.heights.size() != domain.rest().size()) {
    throw InvalidInput(text("There are ", wall.heights.size(), " first heights for ",
                            domain.rest().size(), " points. Give one, or one for each point."));
  }
  for (const Index facet : wall.facets) {
    if (facet < 0 || facet >= boundary.facet_count())
      throw InvalidInput(text("The wall lists ", facet, ", which is no facet of the boundary."));
    for (const Index corner : boundary.corners[facet]) {
      const double height = wall.at(boundary.mesh_points[corner]);
      const Vec3& at = boundary.points[corner];
      if (std::isfinite(height) && height > 1e-14 * at.norm()) continue;
      throw InvalidInput(text("The first height is ", height, " at ", place(at),
                              ". Give a positive length that the coordinates can resolve."));
    }
  }
  lines_ = find_wall_lines(domain, steps_, wall.facets);
  if (lines_.empty()) {
    throw InvalidInput(
        "The wall has no layers to respace: the cells on it are neither prisms nor thin. Choose "
        "another patch, or mesh it with layers.");
  }
  for (Index k = 0; k < count(lines_); ++k)
    by_first_edge_[{lines_[k].points[0], lines_[k].points[1]}] = k;
  choose_firsts();
  measure_beyond();
  find_open_sheets();
}

void Respacing::choose_firsts() {
  std::vector<double> changes;
  for (const WallLine& line : lines_) {
    firsts_.push_back((domain_.rest()[line.points[1]] - domain_.rest()[line.points[0]]).norm());
    changes.push_back(std::log(wall_.at(lines_[line.source].points[0]) / firsts_[line.source]));
  }
  smooth_over(
      lines_, [&](Index k) { return lines_[k].source != k; }, [](Index) { return true; }, changes);
  for (Index k = 0; k < count(lines_); ++k) {
    const WallLine& line = lines_[k];
    const double old = firsts_[k];
    firsts_[k] *= std::exp(line.share * changes[k]);
    if (line.is_free) continue;
    const Heights heights = line.heights(domain_.rest());
    // Each end of a line may take a third of it.
    const double room = (length_of(heights) - (heights.size() > 2 ? heights.back() : 0)) / 3;
    firsts_[k] = std::min(firsts_[k], std::max(old, room));
  }
}

void Respacing::measure_beyond() {
  const auto is_free = [&](Index k) { return lines_[k].is_free; };
  beyond_.assign(lines_.size(), 0);
  for (Index k = 0; k < count(lines_); ++k) {
    if (is_free(k))
      beyond_[k] =
          std::max(height_beyond(domain_, lines_[k]), lines_[k].heights(domain_.rest()).back() / 2);
  }
  smooth_over(lines_, is_free, is_free, beyond_);
}

bool Respacing::ease(const Flags& valid, const Flags& sound) {
  const Flags placed = placed_points();
  bool any = false;
  for (Index k = 0; k < count(lines_); ++k) {
    const WallLine& line = lines_[k];
    if (!line.is_free) continue;
    const double old = line.heights(domain_.rest())[0];
    const auto is_spoilt = [&](Index cell) {
      if (!domain_.rest_validity.valid[cell]) return false;
      const Span<Index> nodes = domain_.mesh().cells[cell];
      if (firsts_[k] < old) return !valid[cell] || !sound[cell];
      return !valid[cell] &&
             std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return placed[node] != 0; });
    };
    if (std::none_of(line.points.begin() + 1, line.points.end(), [&](Index point) {
          const Span<Index> cells = domain_.connectivity.cells_of_point[point];
          return std::any_of(cells.begin(), cells.end(), is_spoilt);
        }))
      continue;
    firsts_[k] = std::sqrt(firsts_[k] * old);
    any = true;
  }
  return any;
}

bool Respacing::moves_a_top(const Points& points) const {
  return std::any_of(lines_.begin(), lines_.end(), [&](const WallLine& line) {
    const Vec3 &top = domain_.rest()[line.points.back()], &foot = domain_.rest()[line.points[0]];
    return line.is_free && (points[line.points.back()] - top).norm() > 1e-9 * (top - foot).norm();
  });
}

Flags Respacing::placed_points() const {
  Flags placed = points_of_facets(domain_, wall_.facets), is_side(steps_.patch_count(), 0);
  for (const Index point : interface_points(domain_)) placed[point] = 1;
  for (const WallLine& line : lines_) {
    for (const Index point : line.points) placed[point] = 1;
    for (const Index patch : steps_.patches_of(line.points[1]))
      is_side[patch] |= steps_.may_move(line.points[1], line.points[0]);
  }
  for (const Index point : domain_.boundary.mesh_points) {
    const Span<Index> patches = steps_.patches_of(point);
    placed[point] |= patches.size() != 1 || !is_side[patches[0]];
  }
  return placed;
}

Index Respacing::reverse_of(Index line) const {
  const std::vector<Index>& points = lines_[line].points;
  const auto found = by_first_edge_.find({points.back(), points.rbegin()[1]});
  return found != by_first_edge_.end() && lines_[found->second].points.size() == points.size()
             ? found->second
             : kNone;
}

void Respacing::find_open_sheets() {
  std::vector<Index> walls;
  for (const NamedPatch& patch : options_.conditions.patches) {
    if (patch.is_wall) walls.insert(walls.end(), patch.facets.begin(), patch.facets.end());
  }
  const Flags is_on_wall = points_of_facets(domain_, walls);
  // Most of a sheet's lines decide, since neighbours that were graded differently would shear.
  std::vector<Index> votes;
  for (Index k = 0; k < count(lines_); ++k) {
    const WallLine& line = lines_[k];
    const Heights old = line.heights(domain_.rest());
    const bool is_open = reverse_of(k) == kNone && !is_on_wall[line.points.back()] &&
                         height_beyond(domain_, line) < old.back() / 10 &&
                         2 * old.back() > *std::max_element(old.begin(), old.end());
    votes.resize(std::max(count(votes), line.sheet + 1), 0);
    votes[line.sheet] += is_open ? 1 : -1;
  }
  for (const Index vote : votes) is_open_.push_back(vote > 0);
}

std::optional<double> Respacing::last_height(Index line, const Heights& now) const {
  if (now.size() < 3) return std::nullopt;
  if (const Index reverse = reverse_of(line); reverse != kNone) return firsts_[reverse];
  return is_open_[lines_[line].sheet] ? std::nullopt : std::optional(now.back());
}

Points Respacing::moves_along(Index k, const Points& points) const {
  const WallLine& line = lines_[k];
  const Heights now = line.heights(points);
  const Index cells = count(now);
  Points moves = zero_points(cells + 1);
  if (cells == 1 && !line.is_free) return moves;
  const Heights heights = line.is_free ? graded_into(now, firsts_[k], beyond_[k])
                                       : graded_within(now, firsts_[k], last_height(k, now));
  double way = 0;  // from the old point `from`
  for (Index n = 1, from = 0; n < cells + (line.is_free ? 1 : 0); ++n) {
    for (way += heights[n - 1]; from + 1 < cells && way > now[from];) way -= now[from++];
    const Vec3 &start = points[line.points[from]], &end = points[line.points[from + 1]];
    moves[n] = start - points[line.points[n]] + way / now[from] * (end - start);
  }
  return moves;
}

Points Respacing::lay_out() const {
  std::vector<std::vector<Index>> sheets(is_open_.size());
  for (Index k = 0; k < count(lines_); ++k) {
    if (const Index reverse = reverse_of(k); reverse == kNone || reverse > k)
      sheets[lines_[k].sheet].push_back(k);
  }
  Points points = domain_.rest();
  // Sheets cross in a corner, so each starts from what the last has left.
  for (const std::vector<Index>& sheet : sheets) {
    std::vector<Points> moves(sheet.size());
    parallel_for(
        count(sheet), [&](Index k) { moves[k] = moves_along(sheet[k], points); }, 16);
    for (Index k = 0; k < count(sheet); ++k) {
      for (Index n = 0; n < count(moves[k]); ++n) points[lines_[sheet[k]].points[n]] += moves[k][n];
    }
  }
  keep_on_boundary(points);
  match_sides(points);
  return points;
}

void Respacing::keep_on_boundary(Points& points) const {
  std::optional<FacetTree> boundary;
  for (const WallLine& line : lines_) {
    const Index top = line.points.back();
    if (!line.is_free || steps_.patches_of(top).empty()) continue;
    for (const Index point : line.points) {
      if ((points[point] - domain_.rest()[top]).dot(last_direction(line, domain_.rest())) <= 0 ||
          point == line.points[0])
        continue;
      if (!boundary) boundary.emplace(domain_.boundary.points, domain_.boundary.simplices);
      const FacetTree::Nearest nearest = boundary->nearest(points[point]);
      if (nearest.distance > 1e-12 * domain_.size) points[point] = nearest.point;
    }
  }
}

void Respacing::match_sides(Points& points) const {
  if (options_.conditions.periodicity == Periodicity::Off) return;
  const Points& rest = domain_.rest();
  for (const PeriodicSides& sides : options_.conditions.periodic) {
    for (const auto& pair : sides.points) {
      const Index a = domain_.boundary.mesh_points[pair.first],
                  b = domain_.boundary.mesh_points[pair.second];
      const Vec3 of_a = points[a] - rest[a], of_b = points[b] - rest[b];
      if (of_a.norm() >= of_b.norm()) {
        points[b] = rest[b] + sides.rotation * of_a;
      } else {
        points[a] = rest[a] + sides.rotation.transpose() * of_b;
      }
    }
  }
}

}  // namespace rbfmesh
