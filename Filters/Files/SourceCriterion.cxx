#include "Filters/Files/SourceCriterion.h"

#include <vtkAlgorithm.h>

#include "Filters/Files/Grid.h"
#include "Filters/Files/Origin.h"
#include "Filters/Files/SolverReaders.h"
#include "Filters/Import/CutPolyhedra.h"
#include "Filters/Job/Job.h"
#include "Formats/error.h"
#include "Formats/formats.h"
#include "Jobs/solver_traits.h"

namespace rbfmesh::filters {

Criterion EarlierCriterion(const Blocks& mesh, Communicator* ranks) {
  const std::string name = FirstText(ranks, FieldText(mesh, CriterionFieldName));
  for (const Criterion criterion : {Criterion::FiniteElement, Criterion::FiniteVolume}) {
    if (name == criterion_name(criterion)) return criterion;
  }
  return Criterion::Automatic;
}

Criterion SourceCriterion(vtkAlgorithm* filter, const Blocks& mesh, Communicator* ranks) {
  if (const Criterion earlier = EarlierCriterion(mesh, ranks); earlier != Criterion::Automatic)
    return earlier;
  const bool hasVolumes =
      IsFromOpenFOAM(mesh) ||
      formats::criterion_of_format(FieldText(mesh, FormatFieldName)) == Criterion::FiniteVolume ||
      ReadsFiniteVolumes(SourceOf(filter));
  return OnAnyRank(ranks, hasVolumes) ? Criterion::FiniteVolume : Criterion::Automatic;
}

void AddSolverTraits(vtkAlgorithm* filter, const Blocks& mesh, Communicator* ranks,
                     Discretization& discretization) {
  discretization.is_oriented =
      OnAnyRank(ranks, formats::fixes_orientation(FieldText(mesh, FormatFieldName)) &&
                           FieldText(mesh, MirroredFieldName).empty());
  if (discretization.asked_criterion() != Criterion::FiniteVolume) return;
  std::vector<Eigen::Isometry3d> own;
  std::vector<jobs::SolverTraits> traits;
  if (Origin origin(filter, mesh); origin.IsKnown() && RankOf(ranks) == 0) {
    try {
      own = jobs::periodic_transforms(origin.File());
      traits.push_back(jobs::traits_of(origin.File()));
    } catch (const formats::ReadError&) {
      own.clear();  // ParaView's readers take some files that ours does not
    }
  }
  discretization.periodic = all_gather(ranks, std::move(own));
  for (const jobs::SolverTraits& known : all_gather(ranks, std::move(traits)))
    known.add_to(discretization);
}

}  // namespace rbfmesh::filters
