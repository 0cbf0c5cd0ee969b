#include "vtkRBFMeshMapDisplacements.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/Blocks.h"
#include "Filters/Export/Rebuilt.h"
#include "Filters/Job/Job.h"
#include "Jobs/mapped_targets.h"

using namespace rbfmesh;
using namespace rbfmesh::filters;

struct vtkRBFMeshMapDisplacements::Cache {
  Cache(Points structure, Points wall)
      : Structure(std::move(structure)), Wall(std::move(wall)), Map(this->Structure, this->Wall) {}

  Points Structure, Wall;  // of all ranks
  Mapper Map;
};

vtkStandardNewMacro(vtkRBFMeshMapDisplacements);

vtkRBFMeshMapDisplacements::vtkRBFMeshMapDisplacements() {
  this->SetNumberOfInputPorts(2);
  this->SecondInput = "Structure";
  this->SetNumberOfOutputPorts(2);
}

vtkRBFMeshMapDisplacements::~vtkRBFMeshMapDisplacements() = default;

int vtkRBFMeshMapDisplacements::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
  return 1;
}

void vtkRBFMeshMapDisplacements::Execute(Job& job) {
  if (!vtkPolyData::SafeDownCast(job.Inputs[0]))
    throw InvalidInput("The wall must be a surface, as Move Boundary makes of some patches.");
  if (IsNoArray(this->Displacements))
    throw InvalidInput("No Displacements are chosen. Choose a point array of the structure.");
  if (job.Ranks && !IsNoArray(this->Forces)) {
    throw InvalidInput(
        "Loads cannot be found across MPI ranks. Set Forces to None, or run ParaView in one "
        "process.");
  }
  const double factor = jobs::in_range("ScaleFactor", this->ScaleFactor, -1e50, 1e50);
  const Blocks wall(job.Inputs[0], "the wall", job.Ranks);
  const Blocks structure(job.Inputs[1], "the structure", job.Ranks);
  const auto scaled = [&](const std::string& array, const char* property) {
    Points vectors = IsNoArray(array) ? Points() : structure.ReadPointVectors(array, property);
    for (Vec3& vector : vectors) vector *= factor;
    return all_gather(job.Ranks, std::move(vectors));
  };
  jobs::StructureMotion motion{scaled(this->Displacements, "array of Displacements"),
                               scaled(this->Rotations, "array of Rotations"), this->Linear, false};

  Points moved = wall.ReadPoints();
  Points from = all_gather(job.Ranks, structure.ReadPoints()), to = all_gather(job.Ranks, moved);
  motion.may_twist =
      std::any_of(to.begin(), to.end(), [&](const Vec3& point) { return point.z() != to[0].z(); });
  if (!this->Kept || this->Kept->Structure != from || this->Kept->Wall != to) {
    this->Kept.reset();
    this->Kept = std::make_unique<Cache>(std::move(from), std::move(to));
  }
  Cache& kept = *this->Kept;
  const jobs::MappedDisplacements mapped = jobs::map_displacements(kept.Map, motion);
  const Points own = OwnPart(job.Ranks, mapped.displacements, count(moved));
  for (Index k = 0; k < count(moved); ++k) moved[k] += own[k];
  auto* surface = vtkPolyData::SafeDownCast(job.Outputs[0]);
  surface->ShallowCopy(job.Inputs[0]);
  SetPoints(moved, surface);
  DropNormals(surface->GetPointData());

  if (!IsNoArray(this->Forces)) {
    const Mapper::Loads loads =
        kept.Map.transpose(wall.ReadPointVectors(this->Forces, "array of Forces"));
    auto* points = vtkPolyData::SafeDownCast(job.Outputs[1]);
    SetVertices(kept.Structure, points);
    points->GetPointData()->AddArray(ArrayOf("Force", loads.forces));
    points->GetPointData()->AddArray(ArrayOf("Moment", loads.moments));
  }
  Report& report = job.Result;
  report.status = Outcome::Valid;
  report.message = text("Moved ", kept.Wall.size(), " points ", mapped.description, '.');
  report.warnings = mapped.warnings;
  report.figures["mapped"]["structure_points"] = count(kept.Structure);
  report.figures["mapped"]["wall_points"] = count(kept.Wall);
}
