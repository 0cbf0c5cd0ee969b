#include "Core/quality/bernstein.h"

#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr int kSplitsToTighten = 200;
/// Deciding the sign may hold this many coefficients, and so take this many splits of a small cell.
constexpr int kCoefficientBudget = 1 << 22;
constexpr int kSplitsToDecide = 20000;

using Values = Eigen::Map<const Eigen::ArrayXd>;

Values values(const Bernstein& p) { return {p.coefficients.data(), count(p.coefficients)}; }

/// Calls visit(first, stride) for each block of coefficients that holds whole rows along `axis`:
/// step i of its rows is the `stride` coefficients from first + i * stride.
template <class Visit>
void for_each_block(const Degree& degree, int axis, const Visit& visit) {
  int stride = 1;
  for (int a = 0; a < axis; ++a) stride *= degree[a] + 1;
  const int size = coefficient_count(degree), block = stride * (degree[axis] + 1);
  for (int first = 0; first < size; first += block) visit(first, stride);
}

/// The axis with the greatest second difference, which bounds the gap to the values.
int most_curved_axis(const Bernstein& p) {
  Eigen::Array3d bend = Eigen::Array3d::Zero();
  const std::vector<double>& c = p.coefficients;
  for (int axis = 0; axis < 3; ++axis) {
    double most = 0;
    for_each_block(p.degree, axis, [&](int first, int stride) {
      for (int i = first + stride; i < first + p.degree[axis] * stride; ++i) {
        most = std::max(most, std::abs(c[i - stride] - 2 * c[i] + c[i + stride]));
      }
    });
    bend[axis] = most * p.degree[axis];
  }
  int axis = 0;
  bend.maxCoeff(&axis);
  return axis;
}

/// De Casteljau's algorithm: leaves the upper half in `p` and returns the lower.
Bernstein halve(Bernstein& p, int axis) {
  Bernstein lower = p;
  std::vector<double>& c = p.coefficients;
  const int n = p.degree[axis];
  for_each_block(p.degree, axis, [&](int first, int stride) {
    for (int level = 1; level <= n; ++level) {
      const int end = first + (n - level + 1) * stride, kept = first + level * stride;
      for (int i = first; i < end; ++i) c[i] = (c[i] + c[i + stride]) / 2;
      std::copy_n(&c[first], stride, &lower.coefficients[kept]);
    }
  });
  return lower;
}

/// Encloses the minimum of a polynomial, always halving the part with the lowest bound.
class MinimumSearch {
 public:
  explicit MinimumSearch(Bernstein p) : least_(p.corner(0)) { add(std::move(p)); }

  double lower() const { return parts_.front().lower; }
  double least() const { return least_; }

  void split() {
    if (parts_.size() % 64 == 0) check_cancelled();
    std::pop_heap(parts_.begin(), parts_.end());
    Bernstein upper = std::move(parts_.back().polynomial);
    parts_.pop_back();
    add(halve(upper, most_curved_axis(upper)));
    add(std::move(upper));
  }
  void tighten(double gap) {
    for (int k = 0; k < kSplitsToTighten && least() - lower() > gap; ++k) split();
  }

 private:
  struct Part {
    double lower;
    Bernstein polynomial;
    bool operator<(const Part& other) const { return lower > other.lower; }
  };

  void add(Bernstein p) {
    for (unsigned bits = 0; bits < 8; ++bits) least_ = std::min(least_, p.corner(bits));
    const double lower = values(p).minCoeff();
    parts_.push_back({lower, std::move(p)});
    std::push_heap(parts_.begin(), parts_.end());
  }

  double least_;
  std::vector<Part> parts_;
};

}  // namespace

Range bound_range(const Bernstein& polynomial, double floor) {
  Range range{values(polynomial).minCoeff(), values(polynomial).maxCoeff(), polynomial.corner(0),
              polynomial.corner(0)};
  for (unsigned bits = 1; bits < 8; ++bits) {
    range.least = std::min(range.least, polynomial.corner(bits));
    range.greatest = std::max(range.greatest, polynomial.corner(bits));
  }
  const auto gap = [&] { return kRangeTolerance * std::max(range.greatest, -range.least); };
  if (range.upper - range.greatest > gap()) {
    Bernstein negated = polynomial;
    for (double& c : negated.coefficients) c = -c;
    MinimumSearch search(std::move(negated));
    search.tighten(gap());
    range.upper = -search.lower();
    range.greatest = -search.least();
  }
  if (range.least - range.lower > gap() || (range.lower <= floor && range.least > floor)) {
    MinimumSearch search(polynomial);
    search.tighten(gap());
    const int splits =
        std::min(kSplitsToDecide, kCoefficientBudget / count(polynomial.coefficients));
    for (int k = 0; k < splits && search.lower() <= floor && search.least() > floor; ++k) {
      search.split();
    }
    range.lower = search.lower();
    range.least = search.least();
  }
  return range;
}

}  // namespace rbfmesh
