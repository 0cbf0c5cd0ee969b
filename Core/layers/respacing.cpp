#include "Core/layers/respacing.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "Core/domain/interface_points.h"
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
    : domain_(respaceable(domain)),
      wall_(wall),
      options_(options),
      steps_(domain, options),
      is_on_wall_(domain.rest().size(), 0) {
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
  for (const NamedPatch& patch : options.conditions.patches) {
    for (const Index facet : patch.is_wall ? patch.facets : std::vector<Index>()) {
      for (const Index corner : boundary.corners[facet])
        is_on_wall_[boundary.mesh_points[corner]] = 1;
    }
  }
  for (Index k = 0; k < count(lines_); ++k)
    by_first_edge_[{lines_[k].points[0], lines_[k].points[1]}] = k;
  choose_firsts();
  plan_free_lines();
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
    firsts_[k] = std::min(firsts_[k], std::max(old, length_of(heights) / count(heights)));
  }
}

void Respacing::plan_free_lines() {
  const auto is_free = [&](Index k) { return lines_[k].is_free; };
  std::vector<double> beyond(lines_.size(), 0);
  for (Index k = 0; k < count(lines_); ++k) {
    if (is_free(k))
      beyond[k] =
          std::max(height_beyond(domain_, lines_[k]), lines_[k].heights(domain_.rest()).back() / 2);
  }
  smooth_over(lines_, is_free, is_free, beyond);
  plans_.resize(lines_.size());
  parallel_for(
      count(lines_),
      [&](Index k) {
        if (is_free(k))
          plans_[k] = graded_into(lines_[k].heights(domain_.rest()), firsts_[k], beyond[k]);
      },
      64);
}

Targets Respacing::room() const {
  const Points& rest = domain_.rest();
  Points moves = zero_points(count(rest));
  std::vector<int> movers(rest.size(), 0);
  Flags is_given(rest.size(), 0), is_side(steps_.patch_count(), 0);
  for (const Index point : interface_points(domain_)) is_given[point] = 1;
  for (const WallLine& line : lines_) {
    for (const Index point : line.points) is_given[point] = 0;
    for (const Index patch : steps_.patches_of(line.points[1]))
      is_side[patch] |= steps_.may_move(line.points[1], line.points[0]);
  }
  for (const Index point : domain_.boundary.mesh_points) {
    const Span<Index> patches = steps_.patches_of(point);
    is_given[point] |=
        std::any_of(patches.begin(), patches.end(), [&](Index k) { return !is_side[k]; });
  }
  bool moves_any = false;
  for (Index k = 0; k < count(lines_); ++k) {
    const WallLine& line = lines_[k];
    const bool has_foot = !steps_.may_move(line.points[0], line.points[1]);
    const Index handle = has_foot && line.is_free ? line.points[0] : line.points.back();
    is_given[handle] = 1;
    if (!line.is_free) continue;
    const double length = length_of(line.heights(rest)), change = length_of(plans_[k]) - length;
    moves_any = moves_any || std::abs(change) > 1e-9 * length;
    moves[handle] += change * (rest[line.points.back()] - rest[line.points[0]]).normalized();
    ++movers[handle];
  }
  if (!moves_any) return {};
  for (Index point = 0; point < count(rest); ++point)
    moves[point] = rest[point] + moves[point] / std::max(movers[point], 1);
  match_sides(moves);
  Targets targets;
  for (Index point = 0; point < count(rest); ++point) {
    if (!is_given[point]) continue;
    targets.ids.push_back(point);
    targets.positions.push_back(moves[point]);
  }
  return targets;
}

Index Respacing::reverse_of(Index line) const {
  const std::vector<Index>& points = lines_[line].points;
  const auto found = by_first_edge_.find({points.back(), points.rbegin()[1]});
  return found != by_first_edge_.end() && lines_[found->second].points.size() == points.size()
             ? found->second
             : kNone;
}

std::optional<double> Respacing::last_height(Index line, const Heights& now) const {
  if (lines_[line].is_free || now.size() < 3) return std::nullopt;
  if (const Index reverse = reverse_of(line); reverse != kNone) return firsts_[reverse];
  const Index top = lines_[line].points.back();
  const bool is_open = height_beyond(domain_, lines_[line]) == 0 && !is_on_wall_[top] &&
                       2 * now.back() > *std::max_element(now.begin(), now.end());
  return is_open ? std::nullopt : std::optional(now.back());
}

void Respacing::lay_out_line(Index k, const Points& points, const Points& morphed,
                             Points& moves) const {
  const WallLine& line = lines_[k];
  const Heights now = line.heights(points);
  const Index top = line.points.back(), cells = count(now);
  if (cells == 1 && !line.is_free) return;
  double length = length_of(now);
  Vec3 aside = Vec3::Zero();
  if (line.is_free) {
    const Vec3 move = morphed[top] - domain_.rest()[top], ahead = last_direction(line, points);
    // Where the morph has failed, the layers at least are to be sound.
    length = std::max(length + move.dot(ahead), (firsts_[k] + length_of(plans_[k])) / 2);
    if (!steps_.patches_of(top).empty()) aside = move - move.dot(ahead) * ahead;
  }
  const Heights heights = cells == 1 ? Heights{firsts_[k]}
                                     : graded_within(line.is_free ? plans_[k] : now, firsts_[k],
                                                     length, last_height(k, now));
  double way = 0;  // from the old point `from`
  for (Index n = 1, from = 0; n < cells + (line.is_free ? 1 : 0); ++n) {
    for (way += heights[n - 1]; from + 1 < cells && way > now[from];) way -= now[from++];
    const Vec3 &start = points[line.points[from]], &end = points[line.points[from + 1]];
    const double height = std::accumulate(heights.begin() + 1, heights.begin() + n, 0.0);
    const double share = cells > 1 ? height / (length - heights[0]) : 0;
    moves[n] = start - points[line.points[n]] + way / now[from] * (end - start) + share * aside;
  }
}

Points Respacing::lay_out(const Points& morphed) const {
  Points points = morphed;
  std::vector<std::vector<Index>> sheets;
  for (Index k = 0; k < count(lines_); ++k) {
    for (const Index point : lines_[k].points) points[point] = domain_.rest()[point];
    sheets.resize(std::max(count(sheets), lines_[k].sheet + 1));
    if (const Index reverse = reverse_of(k); reverse == kNone || reverse > k)
      sheets[lines_[k].sheet].push_back(k);
  }
  // Sheets cross in a corner, so each starts from what the last has left.
  for (const std::vector<Index>& sheet : sheets) {
    std::vector<Points> moves(sheet.size());
    parallel_for(
        count(sheet),
        [&](Index k) {
          moves[k] = zero_points(count(lines_[sheet[k]].points));
          lay_out_line(sheet[k], points, morphed, moves[k]);
        },
        16);
    for (Index k = 0; k < count(sheet); ++k) {
      for (Index n = 0; n < count(moves[k]); ++n) points[lines_[sheet[k]].points[n]] += moves[k][n];
    }
  }
  match_sides(points);
  return points;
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
