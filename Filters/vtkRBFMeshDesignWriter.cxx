#include "vtkRBFMeshDesignWriter.h"

#include <vtkObjectFactory.h>

#include "Filters/Files/DesignOnMesh.h"
#include "Jobs/design/design_file.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

vtkStandardNewMacro(vtkRBFMeshDesignWriter);

void vtkRBFMeshDesignWriter::Execute(Job& job) {
  const std::string json = FirstText(
      job.Ranks, FieldText(Blocks(job.Inputs[0], "the mesh", job.Ranks), DesignFieldName));
  if (json.empty())
    throw InvalidInput("The input has no design. Save the mesh that RBF Mesh Design has made.");
  if (RankOf(job.Ranks) == 0) jobs::write_design(jobs::parse_design(json), this->GetFileName());
  job.Result.status = Outcome::Valid;
  job.Result.message = "The design is written.";
}
