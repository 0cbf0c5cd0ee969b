#include "Filters/Files/SourceCriterion.h"

#include <vtkAlgorithm.h>
#include <vtkFileSeriesReader.h>

#include "Filters/Files/Grid.h"
#include "Filters/Files/Origin.h"
#include "Filters/Import/CutPolyhedra.h"
#include "Filters/Job/Job.h"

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
  vtkAlgorithm* reader = SourceOf(filter);
  if (auto* series = vtkFileSeriesReader::SafeDownCast(reader); series && series->GetReader())
    reader = series->GetReader();
  const bool hasVolumes = IsFromOpenFOAM(mesh) || FieldText(mesh, FormatFieldName) == "OpenFOAM" ||
                          reader->IsA("vtkOpenFOAMReader") || reader->IsA("vtkFLUENTReader");
  return OnAnyRank(ranks, hasVolumes) ? Criterion::FiniteVolume : Criterion::Automatic;
}

}  // namespace rbfmesh::filters
