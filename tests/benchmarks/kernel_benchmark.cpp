// Kernel sums on one thread, with each instruction set that this machine has, against scalar code.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "Core/rbf/kernels.h"
#include "Core/support/simd_targets.h"
#include "tests/Core/random_points.h"
// This follows simd_targets.h.
#include <hwy/targets.h>

namespace rbfmesh {
namespace {

constexpr Index kTerms = 500, kPoints = 1024;
constexpr double kScale = 0.25;  // so that every point is within the compact kernel's reach

template <Kernel kKernel>
void add_scalar_sums(const std::vector<Term>& terms, const Points& points, Points& sums) {
  for (Index i = 0; i < count(points); ++i) {
    Vec3 sum = Vec3::Zero();
    for (const Term& term : terms) {
      const double t2 = kScale * kScale * (points[i] - term.centre).squaredNorm();
      if constexpr (kKernel == Kernel::ThinPlate) {
        sum += t2 * std::log(t2) * term.weight;
      } else if constexpr (kKernel == Kernel::Matern) {
        const double t = std::sqrt(t2);
        sum += (3 + 3 * t + t2) * std::exp(-t) * term.weight;
      } else {
        const double t = std::min(std::sqrt(t2), 1.0), square = (1 - t) * (1 - t);
        sum += square * square * (1 + 4 * t) * term.weight;
      }
    }
    sums[i] += sum;
  }
}

/// `target` is one of Highway's, or 0 for scalar code.
template <Kernel kKernel>
void time_sums(benchmark::State& state, std::int64_t target) {
  const Points centres = testing::random_points(kTerms, 1);
  const Points weights = testing::random_points(kTerms, 2);
  const Points points = testing::random_points(kPoints, 3);
  std::vector<Term> terms(kTerms);
  for (Index k = 0; k < kTerms; ++k) terms[k] = {centres[k], weights[k]};
  const std::vector<double> scales(kPoints, kScale);
  Points sums(kPoints, Vec3::Zero());
  hwy::SetSupportedTargetsForTest(target);
  while (state.KeepRunning()) {
    if (target == 0) {
      add_scalar_sums<kKernel>(terms, points, sums);
    } else {
      add_kernel_sums(kKernel, terms, points, scales.data(), sums.data());
    }
    benchmark::DoNotOptimize(sums.data());
    benchmark::ClobberMemory();
  }
  hwy::SetSupportedTargetsForTest(0);
  state.SetItemsProcessed(state.iterations() * kTerms * kPoints);
}

template <Kernel kKernel>
void register_sums(const std::string& name) {
  benchmark::RegisterBenchmark((name + "/scalar").c_str(), time_sums<kKernel>, 0);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    benchmark::RegisterBenchmark((name + "/" + hwy::TargetName(target)).c_str(), time_sums<kKernel>,
                                 target);
  }
}

}  // namespace
}  // namespace rbfmesh

int main(int argc, char** argv) {
  using rbfmesh::Kernel;
  rbfmesh::register_sums<Kernel::Matern>("Matern");
  rbfmesh::register_sums<Kernel::ThinPlate>("ThinPlate");
  rbfmesh::register_sums<Kernel::Wendland>("Wendland");
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
