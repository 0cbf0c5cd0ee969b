#include "Core/support/tape.h"

#include <memory>

namespace rbfmesh {
namespace {

LinearMap selection(Index from_size, std::vector<Index> indices) {
  const auto chosen = std::make_shared<const std::vector<Index>>(std::move(indices));
  return {[chosen](const Points& all) {
            return parallel_points(count(*chosen), [&](Index k) -> Vec3 {
              return (*chosen)[k] == kNone ? Vec3::Zero() : all[(*chosen)[k]];
            });
          },
          [chosen, from_size](const Points& some) {
            Points all = zero_points(from_size);
            for (Index k = 0; k < count(some); ++k) {
              if ((*chosen)[k] != kNone) all[(*chosen)[k]] += some[k];
            }
            return all;
          }};
}

struct Step {
  Index from, to;
  const std::function<Points(const Points&)>* map;
};

/// An empty list stands for zeros. Each is dropped after its last use.
Points sweep(const std::vector<Step>& steps, Index size, Index start, Points first, Variation end) {
  std::vector<Index> uses(size, 0);
  Flags is_needed(size, 0);
  is_needed[end.id] = 1;
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    is_needed[step->from] |= is_needed[step->to];
    uses[step->from] += is_needed[step->to];
  }
  std::vector<Points> values(size);
  values[start] = std::move(first);
  for (const Step& step : steps) {
    if (!is_needed[step.to] || values[step.from].empty()) continue;
    check_cancelled();
    Points part = (*step.map)(values[step.from]);
    Points& sum = values[step.to];
    sum = sum.empty() ? std::move(part) : add_scaled(std::move(sum), part);
    if (--uses[step.from] == 0 && step.from != end.id) values[step.from] = Points();
  }
  return values[end.id].empty() ? zero_points(end.size) : std::move(values[end.id]);
}

}  // namespace

void Tape::add(Variation to, Variation from, LinearMap map) {
  if (to.size > 0 && from.size > 0) edges_.push_back({to, from, std::move(map)});
}

void Tape::add(Variation to, Variation from, Couplings couplings) {
  if (couplings.empty()) return;
  const auto all = std::make_shared<const Couplings>(std::move(couplings));
  add(to, from,
      LinearMap{[all, to](const Points& x) {
                  Points y = zero_points(to.size);
                  for (const Coupling& c : *all) y[c.to] += c.weight * x[c.from];
                  return y;
                },
                [all, from](const Points& y) {
                  Points x = zero_points(from.size);
                  for (const Coupling& c : *all) x[c.from] += c.weight.transpose() * y[c.to];
                  return x;
                }});
}

void Tape::add(Variation to, Variation from, double factor) {
  const auto scale = [factor](const Points& x) {
    return parallel_points(count(x), [&](Index k) -> Vec3 { return factor * x[k]; });
  };
  if (factor != 0) add(to, from, LinearMap{scale, scale});
}

Variation Tape::map(Index size, Variation from, LinearMap map) {
  const Variation to = zero(size);
  add(to, from, std::move(map));
  return to;
}

Variation Tape::map(Index size, Variation from, Couplings couplings) {
  const Variation to = zero(size);
  add(to, from, std::move(couplings));
  return to;
}

Variation Tape::select(Variation from, std::vector<Index> chosen) {
  const Index size = count(chosen);
  return map(size, from, selection(from.size, std::move(chosen)));
}

void Tape::scatter(Variation to, Variation from, std::vector<Index> places) {
  LinearMap map = selection(to.size, std::move(places));
  std::swap(map.apply, map.transpose);
  add(to, from, std::move(map));
}

Variation Tape::replace(Variation all, Variation some, const std::vector<Index>& places) {
  const auto clear = [places](const Points& values) {
    Points others = parallel_copy(values);
    for (const Index place : places) others[place].setZero();
    return others;
  };
  const Variation result = map(all.size, all, LinearMap{clear, clear});
  scatter(result, some, places);
  return result;
}

Variation Tape::join(const std::vector<Variation>& parts) {
  Index size = 0, first = 0;
  for (const Variation& part : parts) size += part.size;
  const Variation joined = zero(size);
  for (const Variation& part : parts) {
    const auto place = [=](const Points& some) {
      return parallel_points(size, [&](Index k) -> Vec3 {
        return k >= first && k < first + part.size ? some[k - first] : Vec3::Zero();
      });
    };
    const auto take = [=](const Points& all) {
      return parallel_points(part.size, [&](Index k) { return all[first + k]; });
    };
    add(joined, part, LinearMap{place, take});
    first += part.size;
  }
  return joined;
}

Variation Tape::blend(Variation a, Variation b, double share, Variation of_share, Points way) {
  const auto kept = std::make_shared<const Points>(std::move(way));
  const auto apply = [kept](const Points& change) {
    return add_scaled(zero_points(count(*kept)), *kept, change[0].x());
  };
  const auto transpose = [kept](const Points& weights) {
    const auto term = [&](Index k) { return (*kept)[k].dot(weights[k]); };
    return Points{parallel_sum(count(weights), term) * Vec3::UnitX()};
  };
  const Variation result = map(a.size, of_share, LinearMap{apply, transpose});
  add(result, a, 1 - share);
  add(result, b, share);
  return result;
}

Variation Tape::in_turn(Variation from, Couplings couplings) {
  const auto all = std::make_shared<const Couplings>(std::move(couplings));
  const auto apply = [all](Points x) {
    for (const Coupling& c : *all) x[c.to] += Vec3(c.weight * x[c.from]);
    return x;
  };
  const auto transpose = [all](Points y) {
    for (auto c = all->rbegin(); c != all->rend(); ++c)
      y[c->from] += Vec3(c->weight.transpose() * y[c->to]);
    return y;
  };
  return map(from.size, from, LinearMap{apply, transpose});
}

Points Tape::forward(Variation input, Points change, Variation output) const {
  std::vector<Step> steps;
  steps.reserve(edges_.size());
  for (const Edge& edge : edges_) steps.push_back({edge.from.id, edge.to.id, &edge.map.apply});
  return sweep(steps, size_, input.id, std::move(change), output);
}

Points Tape::backward(Variation output, Points weights, Variation input) const {
  std::vector<Step> steps;
  steps.reserve(edges_.size());
  for (auto edge = edges_.rbegin(); edge != edges_.rend(); ++edge)
    steps.push_back({edge->to.id, edge->from.id, &edge->map.transpose});
  return sweep(steps, size_, output.id, std::move(weights), input);
}

}  // namespace rbfmesh
