#include "Core/layers/wall_lines.h"

#include <algorithm>
#include <map>
#include <queue>
#include <set>

#include "Core/support/disjoint_sets.h"
#include "Core/support/smooth_step.h"

namespace rbfmesh {
namespace {

/// A change fades out over so many times the layers' thickness, and so many faces. It then leans no
/// cell by more than a few degrees.
constexpr double kFadeByThickness = 4, kFadeByWidth = 3;
/// In a wake it hardly fades: thin cells that taper unlike each other are far from orthogonal.
constexpr double kWakeFade = 1e-3;
/// Any mesh has a cell or two in a row by chance.
constexpr Index kLeastBlockDepth = 3;

class Tracer {
 public:
  Tracer(const Domain& domain, const LineSteps& steps, const std::vector<Index>& facets)
      : domain_(domain), steps_(steps) {
    start_on(facets);
    trace(0);
    const Index on_wall = count(lines_);
    run_on();
    trace(on_wall);
  }

  std::vector<WallLine> take() {
    std::vector<Index> uses(domain_.rest().size(), 0);
    for (Index k = 0; k < count(lines_); ++k) {
      lines_[k].points.resize(depth_of(k) + 1);
      for (const Index point : lines_[k].points) ++uses[point];
    }
    for (Index k = 0; k < count(lines_); ++k)
      lines_[k].is_free =
          is_open(k, depth_of(k)) && !is_capped(k) && uses[lines_[k].points.back()] == 1;
    return std::move(lines_);
  }

 private:
  struct Trace {
    bool is_structured;
    double width;
    Index opposite = 1, thin = 1;  // how many of its edges go each of the two ways
    bool ends_at_kink = false;
  };

  bool is_capped(Index k) const { return is_capped_[lines_[k].sheet] != 0; }
  Index depth_of(Index k) const {
    return std::max(common_[lines_[k].sheet], is_capped(k) ? 0 : traces_[k].thin);
  }
  bool is_open(Index k, Index depth) const {
    if (traces_[k].ends_at_kink && depth + 1 == count(lines_[k].points)) return false;
    return steps_.is_open({lines_[k].points[depth - 1], lines_[k].points[depth]});
  }
  double distance(Index a, Index b) const { return (domain_.rest()[a] - domain_.rest()[b]).norm(); }
  Edge first_edge(Index k) const { return {lines_[k].points[0], lines_[k].points[1]}; }

  void add(const Edge& edge, const Trace& trace, Index source, double share) {
    if (!by_edge_.emplace(edge, count(lines_)).second) return;
    lines_.push_back({{edge.first, edge.second}, {}, 0, false, source, share});
    traces_.push_back(trace);
  }

  /// Of those that rise to one point, the shortest, unless it is on the wall. The others cross a
  /// layer where it ends.
  void find_thin_edges(const Flags& is_wall) {
    std::map<Index, Index> feet;
    for (Index facet = 0; facet < domain_.boundary.facet_count(); ++facet) {
      for (const auto& [foot, top] : steps_.rising_thinly(facet)) {
        if (is_wall[top]) continue;
        Index& nearest = feet.try_emplace(top, foot).first->second;
        if (distance(foot, top) < distance(nearest, top)) nearest = foot;
      }
    }
    for (const auto& [top, foot] : feet) thin_edges_.emplace(foot, top);
  }

  /// Whether a thin edge is one of three or more side by side. Any mesh has a pair by chance.
  bool is_in_a_row(const Edge& edge) const {
    std::set<Edge> row{edge};
    for (const Edge& next : steps_.beside(edge)) {
      if (thin_edges_.count(next) == 0) continue;
      row.insert(next);
      for (const Edge& further : steps_.beside(next)) {
        if (thin_edges_.count(further) > 0) row.insert(further);
      }
    }
    return row.size() > 2;
  }

  void start_on(const std::vector<Index>& facets) {
    const bool in_prisms = std::none_of(facets.begin(), facets.end(), [&](Index facet) {
      return steps_.rising_in_prism(facet).empty();
    });
    find_thin_edges(points_of_facets(domain_, facets));
    for (const Index facet : facets) {
      for (const Edge& edge :
           in_prisms ? steps_.rising_in_prism(facet) : steps_.rising_thinly(facet)) {
        if (in_prisms || (thin_edges_.count(edge) > 0 && is_in_a_row(edge)))
          add(edge, {in_prisms, steps_.width(facet)}, count(lines_), 1);
      }
    }
  }

  void follow(Index k) {
    std::vector<Index>& points = lines_[k].points;
    Trace& trace = traces_[k];
    const Index first = points[0];
    for (bool is_opposite = trace.is_structured, is_thin = true;;) {
      const Edge last{points.rbegin()[1], points.back()};
      const Index across = is_opposite ? steps_.across(last) : kNone;
      const Index ahead = is_thin ? steps_.thinly_ahead(last, trace.width) : kNone;
      is_opposite = across != kNone;
      is_thin = ahead != kNone && (!is_opposite || ahead == across);
      const Index next = is_opposite ? across : ahead;
      if (next == kNone || next == first || !steps_.may_move(last.second, last.first) ||
          !steps_.may_move(last.second, next) || points.size() > domain_.rest().size())
        return;
      points.push_back(next);
      trace.opposite += is_opposite ? 1 : 0;
      trace.thin += is_thin ? 1 : 0;
    }
  }

  void end_at_kink(Index k) {
    const Index kink = steps_.first_kink(lines_[k].points);
    if (kink == kNone) return;
    lines_[k].points.resize(kink + 1);
    Trace& trace = traces_[k];
    trace = {trace.is_structured, trace.width, std::min(trace.opposite, kink),
             std::min(trace.thin, kink), true};
  }

  /// Follows the lines from number `first` on, and joins all into sheets.
  void trace(Index first) {
    parallel_for(
        count(lines_) - first,
        [&](Index k) {
          follow(first + k);
          end_at_kink(first + k);
        },
        64);
    DisjointSets sheets(count(lines_));
    for (Index k = 0; k < count(lines_); ++k) {
      lines_[k].beside.clear();
      for (const Edge& edge : steps_.beside(first_edge(k))) {
        if (const auto other = by_edge_.find(edge); other != by_edge_.end())
          sheets.join(k, lines_[k].beside.emplace_back(other->second));
      }
    }
    std::vector<Index> numbers;
    common_.assign(sheets.label(numbers), std::numeric_limits<Index>::max());
    for (Index k = 0; k < count(lines_); ++k) {
      lines_[k].sheet = numbers[k];
      common_[numbers[k]] = std::min(common_[numbers[k]], traces_[k].opposite);
    }
    drop_spikes();
    is_capped_.assign(common_.size(), 0);
    for (Index k = 0; k < count(lines_); ++k) {
      const Index common = common_[lines_[k].sheet];
      is_capped_[lines_[k].sheet] |= common >= kLeastBlockDepth && !is_open(k, common);
    }
  }

  /// A thin edge that goes on beyond most of its neighbours is one by chance.
  void drop_spikes() {
    const std::vector<Trace> before = traces_;
    for (Index k = 0; k < count(lines_); ++k) {
      std::vector<Index> depths{before[k].thin};
      for (const Index other : lines_[k].beside) depths.push_back(before[other].thin);
      std::sort(depths.begin(), depths.end());
      traces_[k].thin = std::min(before[k].thin, depths[(depths.size() - 1) / 2]);
    }
  }

  /// Adds the lines beside the wall's, the nearest first.
  void run_on() {
    std::vector<double> reaches;
    using Entry = std::tuple<double, Edge, Index>;  // the share of its source's reach
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto pass_on = [&](const Edge& edge, double way, Index source) {
      for (const Edge& next : steps_.beside(edge)) {
        const double step = distance(edge.first, next.first),
                     height = distance(next.first, next.second);
        const bool is_thin = height < LineSteps::kThin * std::max(step, traces_[source].width);
        const bool is_deep = common_[lines_[source].sheet] >= kLeastBlockDepth;
        const bool runs_on = is_deep ? is_thin || is_capped(source) : thin_edges_.count(next) > 0;
        const bool is_wake = is_thin && steps_.may_move(next.first, next.second);
        const double further = way + (is_wake ? kWakeFade : 1) * step / reaches[source];
        if (runs_on && further < 1 && height > 0 && by_edge_.count(next) == 0)
          queue.emplace(further, next, source);
      }
    };
    for (Index k = 0; k < count(lines_); ++k) {
      const std::vector<Index>& points = lines_[k].points;
      reaches.push_back(kFadeByThickness * distance(points[0], points[depth_of(k)]) +
                        kFadeByWidth * traces_[k].width);
      pass_on(first_edge(k), 0, k);
    }
    while (!queue.empty()) {
      const auto [way, edge, source] = queue.top();
      queue.pop();
      if (by_edge_.count(edge) > 0) continue;
      add(edge, {traces_[source].is_structured, traces_[source].width}, source,
          smooth_step(1 - way));
      pass_on(edge, way, source);
    }
  }

  const Domain& domain_;
  const LineSteps& steps_;
  std::vector<WallLine> lines_;
  std::vector<Trace> traces_;
  std::map<Edge, Index> by_edge_;  // the first of each line
  std::set<Edge> thin_edges_;      // that rise from any facet
  std::vector<Index> common_;      // for each sheet, the edges that all its lines have
  Flags is_capped_;                // for each sheet, whether one of them ends there on an obstacle
};

}  // namespace

Heights WallLine::heights(const Points& at) const {
  Heights found;
  for (Index k = 1; k < count(points); ++k)
    found.push_back((at[points[k]] - at[points[k - 1]]).norm());
  return found;
}

Flags points_of_facets(const Domain& domain, const std::vector<Index>& facets) {
  Flags chosen(domain.rest().size(), 0);
  for (const Index facet : facets) {
    for (const Index corner : domain.boundary.corners[facet])
      chosen[domain.boundary.mesh_points[corner]] = 1;
  }
  return chosen;
}

std::vector<WallLine> find_wall_lines(const Domain& domain, const LineSteps& steps,
                                      const std::vector<Index>& facets) {
  return Tracer(domain, steps, facets).take();
}

}  // namespace rbfmesh
