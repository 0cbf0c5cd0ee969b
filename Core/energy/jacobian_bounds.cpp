#include "Core/energy/jacobian_bounds.h"

#include "Core/energy/bound_rule.h"
#include "Core/quality/inspector.h"

namespace rbfmesh {
namespace {

/// det J at one sample. `node` gives the position of each of the table's nodes.
template <class Node>
auto sample_determinant(const SampleTable& table, int sample, const Vec3& normal,
                        const Node& node) {
  using Vector = decltype(node(0));
  const auto column = [&](int axis) {
    const int row = sample * table.dimension + axis;
    Vector sum = 0.0 * node(0);
    for (int k = table.starts[row]; k < table.starts[row + 1]; ++k)
      sum = sum + table.entries[k].derivative * node(table.entries[k].node);
    return sum;
  };
  const Vector area = column(0).cross(column(1));
  return table.dimension == 2 ? area.dot(normal) : area.dot(column(2));
}

class JacobianBounds : public CellBounds {
 public:
  /// Of a cell with this scaled Jacobian at rest.
  using BoundsOf = std::function<std::array<Bound, 2>(double)>;

  /// With `is_linear`, each excess has its first derivatives alone, at a tenth of the cost.
  JacobianBounds(const Domain& domain, BoundsOf bounds_of, bool is_linear)
      : domain_(domain), bounds_of_(std::move(bounds_of)), is_linear_(is_linear) {
    for (const Element::Pointer& kind : domain.mesh().elements) {
      // An aim is pursued far enough for a curved cell to dip between fewer samples.
      tables_.push_back(is_polytope(kind->shape())
                            ? nullptr
                            : sample_table(kind, is_linear && kind->degree()[0] > 2
                                                     ? Sampling::Fine
                                                     : Sampling::Report));
    }
  }

  Scope scope(const Flags& moving) const override {
    Scope found;
    const Flags moved = cells_moved_by(domain_, moving);
    for (Index cell = 0; cell < count(moved); ++cell) {
      const auto& table = tables_[domain_.mesh().kinds[cell]];
      if (moved[cell] && table != nullptr && table->sample_count > 1) found.cells.push_back(cell);
    }
    return found;
  }

  std::vector<Excesses> excesses(const Scope& scope, const Positions& at) const override {
    constexpr Index kCells = 64;
    std::vector<Excesses> found((count(scope.cells) + kCells - 1) / kCells);
    parallel_chunks(count(scope.cells), kCells, [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) add_excesses(scope.cells[k], at, found[begin / kCells]);
    });
    return found;
  }

 private:
  /// The greatest determinant is replaced by their mean under weights that rise with this power, so
  /// that it has no kink where two are equal. That is at most a few hundredths less.
  static constexpr double kPower = 32;
  /// Samples below this share of the greatest have no weight to speak of.
  static constexpr double kLeastShare = 0.4;

  static Expression::Scalar greatest_of(const std::vector<Expression::Scalar>& shares) {
    using Scalar = Expression::Scalar;
    Scalar weights = 0.0 * shares[0], sum = weights;
    for (const Scalar& share : shares) {
      const Scalar weight = pow(share, kPower);
      weights = weights + weight;
      sum = sum + weight * share;
    }
    return sum / weights;
  }

  struct SampledCell {
    Index cell;
    const SampleTable& table;
    const Points& places;
    const std::vector<double>& values;  // det J at each sample, times the cell's sign
    const Vec3& normal;
    int sign;

    /// Adds `factor` times the gradient of one of the values by each node.
    void add_slopes(int sample, double factor, Points& slopes) const {
      const auto for_entries = [&](int axis, const auto& visit) {
        const int row = sample * table.dimension + axis;
        for (int k = table.starts[row]; k < table.starts[row + 1]; ++k) visit(table.entries[k]);
      };
      std::array<Vec3, 3> columns{Vec3::Zero(), Vec3::Zero(), normal};
      for (int axis = 0; axis < table.dimension; ++axis)
        for_entries(axis, [&](const auto& entry) {
          columns.at(axis) += entry.derivative * places[entry.node];
        });
      for (int axis = 0; axis < table.dimension; ++axis) {
        const Vec3 cofactor =
            sign * factor * columns.at((axis + 1) % 3).cross(columns.at((axis + 2) % 3));
        for_entries(axis,
                    [&](const auto& entry) { slopes[entry.node] += entry.derivative * cofactor; });
      }
    }
  };

  /// The cell's nodes are the last entries of the expression.
  static void add_linear_excesses(const SampledCell& cell, const Bound& bound, Excesses& found) {
    const std::vector<double>& values = cell.values;
    const double most = *std::max_element(values.begin(), values.end());
    const auto weight = [&](int s) {
      return values[s] > kLeastShare * most ? std::pow(values[s] / most, kPower) : 0;
    };
    double weights = 0, greatest = 0;
    for (int s = 0; s < count(values); ++s) {
      weights += weight(s);
      greatest += weight(s) * values[s];
    }
    greatest /= weights;
    Points of_greatest(cell.places.size(), Vec3::Zero()), slopes;
    for (int s = 0; s < count(values); ++s) {
      if (weight(s) > 0)
        cell.add_slopes(s, weight(s) / weights * (1 + kPower * (1 - greatest / values[s])),
                        of_greatest);
    }
    Expression& expression = found.expression;
    const Expression::Range inputs{expression.size() - count(cell.places), expression.size()};
    for (int s = 0; s < count(values); ++s) {
      const double share = values[s] / greatest;
      if (-share <= bound.onset) continue;
      slopes = of_greatest;
      for (Vec3& slope : slopes) slope *= share / greatest / bound.width;
      cell.add_slopes(s, -1 / greatest / bound.width, slopes);
      const Index begin = expression.size();
      Expression::Scalar sum = Expression::Vector{&expression, inputs.begin}.dot(slopes[0]);
      for (Index n = 1; n < count(slopes); ++n)
        sum = sum + Expression::Vector{&expression, inputs.begin + n}.dot(slopes[n]);
      const Index excess = expression.function(sum.at, (-share - bound.onset) / bound.width, 1, 0);
      found.all.push_back({cell.cell, excess, {{{begin, expression.size()}, inputs, {}}}});
    }
  }

  void add_excesses(Index cell, const Positions& at, Excesses& found) const {
    const SampleTable& table = *tables_[domain_.mesh().kinds[cell]];
    const Span<Index> nodes = domain_.mesh().cells[cell];
    const Vec3 normal = table.dimension == 2 ? at.orientation.normal(cell) : Vec3::Zero();
    thread_local Points places;
    thread_local std::vector<double> values;
    places.clear();
    for (const Index point : nodes) places.push_back(at.from(nodes[0], point));
    values.resize(table.sample_count);
    for (int s = 0; s < table.sample_count; ++s) {
      values[s] =
          at.orientation.signs[cell] *
          sample_determinant(table, s, normal, [&](int node) -> Vec3 { return places[node]; });
    }
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const std::array bounds = bounds_of_(domain_.rest_validity.scaled_jacobian[cell]);
    if (!(*most > 0) || -*least / *most <= std::min(bounds[0].onset, bounds[1].onset)) return;

    Expression& expression = found.expression;
    const Index first = expression.size();
    for (Index n = 0; n < count(nodes); ++n) expression.input(nodes[n], places[n]);
    if (is_linear_)
      return add_linear_excesses({cell, table, places, values, normal, at.orientation.signs[cell]},
                                 bounds[0], found);
    const double scale = at.orientation.signs[cell] / *most;
    const auto share_at = [&](int s) {
      return scale * sample_determinant(table, s, normal, [&](int node) {
               return Expression::Vector{&expression, first + node};
             });
    };
    std::vector<Expression::Scalar> high;
    for (int s = 0; s < table.sample_count; ++s) {
      if (values[s] > kLeastShare * *most) high.push_back(share_at(s));
    }
    const Expression::Scalar greatest = greatest_of(high);
    const Expression::Range shared{first, expression.size()};
    for (int s = 0; s < table.sample_count; ++s) {
      for (const Bound& bound : bounds) {
        if (-values[s] / *most / value_of(greatest) <= bound.onset) continue;
        const Index begin = expression.size();
        const Index excess =
            (-1 / bound.width * (share_at(s) / greatest) + -bound.onset / bound.width).at;
        found.all.push_back({cell, excess, {{{begin, expression.size()}, shared, {}}}});
      }
    }
  }

  const Domain& domain_;
  BoundsOf bounds_of_;
  bool is_linear_;
  std::vector<std::shared_ptr<const SampleTable>>
      tables_;  // for each kind of cell; null for a polytope
};

}  // namespace

std::unique_ptr<CellBounds> jacobian_bounds(const Domain& domain, double least, Purpose purpose) {
  BoundRule rule{-least, std::min(0.1, 1 - least), 0.1};
  rule.worst_at_rest = -domain.least(domain.rest_validity.scaled_jacobian);
  return std::make_unique<JacobianBounds>(
      domain,
      [=](double at_rest) {
        return std::array{rule.guard(purpose, -at_rest), rule.aim(purpose)};
      },
      false);
}

std::unique_ptr<CellBounds> jacobian_aim(const Domain& domain, double aim, double width) {
  return std::make_unique<JacobianBounds>(
      domain,
      [=](double) {
        return std::array{Bound{-aim, width}, Bound{}};
      },
      true);
}

}  // namespace rbfmesh
