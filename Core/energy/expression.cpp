#include "Core/energy/expression.h"

namespace rbfmesh::recorded {

/// For an operation that is linear in each argument, with those `at` some values or changes.
void Expression::pull(const Operation& op, const Vec3& weight, const Points& at, Points& sums) {
  if (op.kind == Kind::Product) {
    sums[op.a].x() += weight.dot(at[op.b]);
    sums[op.b] += at[op.a].x() * weight;
  } else if (op.kind == Kind::Dot) {
    sums[op.a] += weight.x() * at[op.b];
    sums[op.b] += weight.x() * at[op.a];
  } else if (op.kind == Kind::Cross) {
    sums[op.a] += at[op.b].cross(weight);
    sums[op.b] += weight.cross(at[op.a]);
  }
}

void Expression::pull_back(Range range, Points& weights) const {
  for (Index k = range.end - 1; k >= range.begin; --k) {
    const Operation& op = operations_[k];
    if (op.kind == Kind::Sum || op.kind == Kind::Function) weights[op.a] += op.p * weights[k];
    if (op.kind == Kind::Sum) weights[op.b] += op.q * weights[k];
    pull(op, weights[k], values_, weights);
  }
}

void Expression::push_forward(Points& changes) const {
  for (Index k = 0; k < size(); ++k) {
    const auto& [kind, a, b, p, q] = operations_[k];
    switch (kind) {
      case Kind::Sum:
        changes[k] = p * changes[a] + q * changes[b];
        break;
      case Kind::Product:
        changes[k] = changes[a].x() * values_[b] + values_[a].x() * changes[b];
        break;
      case Kind::Dot:
        changes[k] = Vec3(changes[a].dot(values_[b]) + values_[a].dot(changes[b]), 0, 0);
        break;
      case Kind::Cross:
        changes[k] = changes[a].cross(values_[b]) + values_[a].cross(changes[b]);
        break;
      case Kind::Function:
        changes[k] = p * changes[a];
        break;
      case Kind::Leaf:
        break;
    }
  }
}

void Expression::pull_back_change(const Points& weights, const Points& changes, double blend,
                                  Points& weight_changes) const {
  for (Index k = size() - 1; k >= 0; --k) {
    const Operation& op = operations_[k];
    const Vec3 change = weight_changes[k];
    if (op.kind == Kind::Sum) {
      weight_changes[op.a] += op.p * change;
      weight_changes[op.b] += op.q * change;
    } else if (op.kind == Kind::Function) {
      weight_changes[op.a] += op.p * change + blend * op.q * changes[op.a].x() * weights[k];
    } else {
      pull(op, change, values_, weight_changes);
      pull(op, blend * weights[k], changes, weight_changes);
    }
  }
}

}  // namespace rbfmesh::recorded
