// Records arithmetic on vectors and numbers, for its first and second derivatives.
#pragma once

#include <Eigen/Geometry>
#include <cmath>

#include "Core/support/types.h"

// Its own namespace keeps pow() and sqrt() from hiding those of numbers.
namespace rbfmesh::recorded {

/// A list of entries, each made from earlier ones. A number is kept as a vector's x.
class Expression {
 public:
  /// They refer to the Expression, which must stay where it is while they are used.
  struct Scalar {
    Expression* on = nullptr;
    Index at = kNone;
  };
  struct Vector {
    Expression* on = nullptr;
    Index at = kNone;

    Scalar dot(Vector other) const {
      return {on, on->add({Kind::Dot, at, other.at}, Vec3(value().dot(other.value()), 0, 0))};
    }
    Vector cross(Vector other) const {
      return {on, on->add({Kind::Cross, at, other.at}, value().cross(other.value()))};
    }
    Scalar dot(const Vec3& other) const { return dot(on->constant(other)); }
    Vector cross(const Vec3& other) const { return cross(on->constant(other)); }
    Scalar norm() const;
    Vec3 value() const { return on->values_[at]; }
  };
  struct Range {
    Index begin = 0, end = 0;
  };

  Index size() const { return count(values_); }
  double number(Index at) const { return values_[at].x(); }
  void shrink_to_fit() {
    operations_.shrink_to_fit();
    values_.shrink_to_fit();
  }
  /// The position of a point.
  Vector input(Index point, const Vec3& value) {
    inputs_.emplace_back(size(), point);
    return {this, add({Kind::Leaf}, value)};
  }
  Vector constant(const Vec3& value) { return {this, add({Kind::Leaf}, value)}; }
  /// The entry and the point of each input, in order.
  const std::vector<std::pair<Index, Index>>& inputs() const { return inputs_; }

  /// Adds the `weights` of the entries in `range` to those of the entries that they were made from.
  void pull_back(Range range, Points& weights) const;
  /// Sets the `changes` of all entries from those of the inputs. Those of constants must be zero.
  void push_forward(Points& changes) const;
  /// The change of a whole pull_back() that has left `weights`. `blend` scales what the entries'
  /// own `changes` add to it.
  void pull_back_change(const Points& weights, const Points& changes, double blend,
                        Points& weight_changes) const;

  // For the operators below.

  Index sum(double p, Index a, double q, Index b, const Vec3& shift = Vec3::Zero()) {
    return add({Kind::Sum, a, b, p, q}, p * values_[a] + q * values_[b] + shift);
  }
  Index product(Index number_at, Index b) {
    return add({Kind::Product, number_at, b}, number(number_at) * values_[b]);
  }
  /// Of a number, with its value and its first and second derivatives there.
  Index function(Index a, double value, double slope, double curvature) {
    return add({Kind::Function, a, a, slope, curvature}, Vec3(value, 0, 0));
  }

 private:
  enum class Kind { Leaf, Sum, Product, Dot, Cross, Function };
  struct Operation {
    Kind kind;
    Index a = 0, b = 0;
    double p = 0, q = 0;
  };

  Index add(const Operation& operation, const Vec3& value) {
    operations_.push_back(operation);
    values_.push_back(value);
    return size() - 1;
  }
  static void pull(const Operation& op, const Vec3& weight, const Points& at, Points& sums);

  std::vector<Operation> operations_;
  Points values_;
  std::vector<std::pair<Index, Index>> inputs_;
};

template <class T>
using IfRecorded =
    std::enable_if_t<std::is_same_v<T, Expression::Scalar> || std::is_same_v<T, Expression::Vector>,
                     T>;

inline double value_of(Expression::Scalar x) { return x.on->number(x.at); }

template <class T>
IfRecorded<T> operator+(T a, T b) {
  return {a.on, a.on->sum(1, a.at, 1, b.at)};
}
template <class T>
IfRecorded<T> operator-(T a, T b) {
  return {a.on, a.on->sum(1, a.at, -1, b.at)};
}
template <class T>
IfRecorded<T> operator*(double factor, T a) {
  return {a.on, a.on->sum(factor, a.at, 0, a.at)};
}
template <class T>
IfRecorded<T> operator*(Expression::Scalar factor, T a) {
  return {a.on, a.on->product(factor.at, a.at)};
}
inline Expression::Vector operator+(Expression::Vector a, const Vec3& shift) {
  return {a.on, a.on->sum(1, a.at, 0, a.at, shift)};
}
inline Expression::Scalar operator+(Expression::Scalar a, double shift) {
  return {a.on, a.on->sum(1, a.at, 0, a.at, Vec3(shift, 0, 0))};
}

/// A multiple of a power of x, whose `value` is known. It has no derivatives at 0.
inline Expression::Scalar power_law(Expression::Scalar x, double power, double value) {
  const double base = value_of(x), slope = base != 0 ? power * value / base : 0;
  return {x.on, x.on->function(x.at, value, slope, base != 0 ? (power - 1) * slope / base : 0)};
}
inline Expression::Scalar pow(Expression::Scalar x, double power) {
  return power_law(x, power, std::pow(value_of(x), power));
}
inline Expression::Scalar sqrt(Expression::Scalar x) {
  return power_law(x, 0.5, std::sqrt(value_of(x)));
}
inline Expression::Scalar operator/(double a, Expression::Scalar b) {
  return power_law(b, -1, a / value_of(b));
}
inline Expression::Scalar operator/(Expression::Scalar a, Expression::Scalar b) {
  return 1.0 / b * a;
}
inline Expression::Scalar Expression::Vector::norm() const { return sqrt(dot(*this)); }

}  // namespace rbfmesh::recorded
