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
  JacobianBounds(const Domain& domain, double least, Purpose purpose)
      : domain_(domain), purpose_(purpose), rule_{-least, std::min(0.1, 1 - least), 0.1} {
    rule_.worst_at_rest = -domain.least(domain.rest_validity.scaled_jacobian);
    tables_.resize(domain.mesh().elements.size());
    for (const PieceBlock& block : domain.connectivity.samples.blocks) {
      if (block.size() > 0 && !block.table->regular_nodes.empty())
        tables_[domain.mesh().kinds[block.cells[0]]] = block.table.get();
    }
  }

  Scope scope(const Flags& moving) const override {
    Scope found;
    const Flags moved = cells_moved_by(domain_, moving);
    for (Index cell = 0; cell < count(moved); ++cell) {
      const SampleTable* table = tables_[domain_.mesh().kinds[cell]];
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
    const std::array bounds{rule_.guard(purpose_, -domain_.rest_validity.scaled_jacobian[cell]),
                            rule_.aim(purpose_)};
    if (!(*most > 0) || -*least / *most <= std::min(bounds[0].onset, bounds[1].onset)) return;

    Expression& expression = found.expression;
    const Index first = expression.size();
    for (Index n = 0; n < count(nodes); ++n) expression.input(nodes[n], places[n]);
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
  Purpose purpose_;
  BoundRule rule_;
  std::vector<const SampleTable*> tables_;  // for each kind of cell; null for a polytope
};

}  // namespace

std::unique_ptr<CellBounds> jacobian_bounds(const Domain& domain, double least, Purpose purpose) {
  return std::make_unique<JacobianBounds>(domain, least, purpose);
}

}  // namespace rbfmesh
