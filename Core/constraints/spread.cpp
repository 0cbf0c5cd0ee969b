#include "Core/constraints/spread.h"

#include <cmath>
#include <memory>

#include "Core/constraints/spread_sums.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

void Spread::add(const Vec3& site, const Vec3& value) {
  fades_.push_back(std::pow(reach_ + ramp_ * value.norm(), -2));
  sites_.push_back(site);
  values_.push_back(value);
  is_rounding_ = is_rounding_ && value.norm() <= 1e-15 * site.norm();
}

double Spread::weight(double squared_distance) const {
  const double squared = std::max(squared_distance, kOnSite);
  return 1 / (on_curve_ ? std::sqrt(squared) : squared);
}

Vec3 Spread::operator()(const Vec3& at) const {
  return is_rounding_ ? Vec3::Zero() : shepard_value({sites_, values_, fades_, on_curve_}, at);
}

Vec3 Spread::faded_change(Index site, double squared_distance, const Vec3& change) const {
  const double fade = fades_[site];
  if (fade == 0) return change;
  const double share = 1 / (1 + fade * squared_distance);
  const Vec3& value = values_[site];
  return share * (change + 2 * ramp_ * share * squared_distance * fade * std::sqrt(fade) *
                               value.normalized().dot(change) * value);
}

LinearMap Spread::derivative(Points places) const {
  struct Data {
    Spread spread;
    Points places;
    std::vector<double> shares;  // one over each place's total weight

    Vec3 term(Index place, Index site, const Vec3& change) const {
      const double squared = (spread.sites_[site] - places[place]).squaredNorm();
      return shares[place] * spread.weight(squared) * spread.faded_change(site, squared, change);
    }
  };
  const auto data = std::make_shared<Data>(Data{*this, std::move(places), {}});
  data->shares.resize(data->places.size());
  const auto total = [&](Index place) {
    double sum = 0;
    for (const Vec3& site : sites_) sum += weight((site - data->places[place]).squaredNorm());
    data->shares[place] = 1 / sum;
  };
  parallel_for(count(data->places), total, 256);
  const auto sums = [data](bool transposed) {
    return [data, transposed](const Points& changes) {
      Points result = zero_points(count(transposed ? data->spread.sites_ : data->places));
      const auto sum = [&](Index i) {
        for (Index j = 0; j < count(changes); ++j)
          result[i] += transposed ? data->term(j, i, changes[j]) : data->term(i, j, changes[j]);
      };
      parallel_for(count(result), sum, 32);
      return result;
    };
  };
  return {sums(false), sums(true)};
}

}  // namespace rbfmesh
