// One run of a filter: its data, ranks, progress and report.
#ifndef RBFMesh_Job_h
#define RBFMesh_Job_h

#include <vtkDataObject.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "Core/support/communicator.h"
#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Jobs/report/report.h"
#include "Jobs/settings.h"

namespace rbfmesh::filters {

using jobs::MeshFacts;
using jobs::Outcome;
using jobs::Report;

struct Job {
  std::vector<vtkDataObject*> Inputs;
  std::vector<vtkDataObject*> Outputs;
  /// Null in a serial job. It is the same object in each run, until the filter's Forget().
  Communicator* Ranks = nullptr;
  Execution Running;
  Report Result;
};

// These take null for a serial job, and are otherwise collective.

inline int RankOf(const Communicator* ranks) { return ranks ? ranks->rank() : 0; }

inline double Reduced(Communicator* ranks, double value, Communicator::Reduction reduction) {
  std::vector<double> values{value};
  if (ranks) ranks->reduce(values, reduction);
  return values[0];
}
inline double MaxOver(Communicator* ranks, double value) {
  return Reduced(ranks, value, Communicator::Reduction::Max);
}
inline double MinOver(Communicator* ranks, double value) { return -MaxOver(ranks, -value); }
inline std::int64_t CountOver(Communicator* ranks, std::int64_t value) {
  return static_cast<std::int64_t>(
      Reduced(ranks, static_cast<double>(value), Communicator::Reduction::Sum));
}
inline bool OnAnyRank(Communicator* ranks, bool value) { return CountOver(ranks, value) > 0; }
inline bool OnEveryRank(Communicator* ranks, bool value) { return !OnAnyRank(ranks, !value); }

/// The text of the lowest rank whose text is not empty.
inline std::string FirstText(Communicator* ranks, const std::string& own) {
  std::vector<char> letters(own.begin(), own.end());
  if (!own.empty()) letters.push_back('\0');
  letters = all_gather(ranks, letters);
  return letters.empty() ? "" : letters.data();
}

/// `all` has an entry for each item that all_gather() gives for `own` items here. Returns theirs.
template <class T>
std::vector<T> OwnPart(Communicator* ranks, const std::vector<T>& all, Index own) {
  const std::vector<Index> sizes = all_gather(ranks, std::vector<Index>{own});
  const auto first = all.begin() + std::accumulate(sizes.begin(), sizes.begin() + RankOf(ranks), 0);
  return {first, first + own};
}

/// The texts of all ranks.
std::set<std::string> AllTexts(Communicator* ranks, const std::set<std::string>& own);

/// The first rank's report, of a job that has ended with a mesh.
Report FirstReport(Communicator* ranks, const Report& own);

/// For the filters that have no other setting. Throws InvalidInput.
inline double FeatureAngleOf(double property) {
  jobs::Settings settings;
  settings.set(jobs::Task::Morph, {{"FeatureAngle", property}});
  return settings.options.adapt.feature_angle;
}

}  // namespace rbfmesh::filters

#endif
