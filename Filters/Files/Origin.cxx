#include "Filters/Files/Origin.h"

#include <vtkPointData.h>

#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/Digest.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Files/Grid.h"
#include "Filters/Files/SolverReaders.h"
#include "Filters/vtkRBFMeshReader.h"
#include "Formats/formats.h"
#include "Formats/io/input_file.h"
#include "Formats/mesh/joining.h"
#include "Formats/mesh/rim.h"

namespace rbfmesh::filters {

vtkAlgorithm* SourceOf(vtkAlgorithm* filter) {
  while (filter->GetNumberOfInputPorts() > 0 && filter->GetNumberOfInputConnections(0) > 0)
    filter = filter->GetInputAlgorithm(0, 0);
  return filter;
}

Origin::Origin(vtkAlgorithm* filter, const Blocks& mesh) : Mesh(mesh) {
  vtkAlgorithm* source = SourceOf(filter);
  auto* ours = vtkRBFMeshReader::SafeDownCast(source);
  if (const char* name = SolverFileOf(source)) {
    this->Path = name;
    this->Ours = ours != nullptr;
    this->ReadersOutput = source->GetOutputDataObject(0);
    if (ours) this->Content = ours->GetSolverMesh();
  } else {
    this->Path = FieldText(mesh, FileFieldName);
    this->Ours = this->IsKnown();
  }
}

std::uint64_t Origin::Stamp() const {
  // ParaView's readers run again at each time step, with the same mesh.
  const vtkMTimeType read = this->Ours && this->ReadersOutput ? this->ReadersOutput->GetMTime() : 0;
  return Digest(read).AddBytes(this->Path.c_str(), this->Path.native().size()).Value();
}

const formats::SolverMesh& Origin::File() {
  if (this->Content) return *this->Content;
  auto file = std::make_shared<formats::SolverMesh>(formats::read_mesh(this->Path));
  vtkFieldData* fields = this->Mesh.Count() > 0 ? this->Mesh[0].Data->GetFieldData() : nullptr;
  vtkDataArray* had = IfComplete(fields ? fields->GetArray(PointCountFieldName) : nullptr, 1);
  if (had && ReadInteger(had, 0) != count(formats::Joining(*file).firsts()))
    formats::refuse(this->Path, "it holds another mesh now than the one that was read from it.");
  this->Content = std::move(file);
  return *this->Content;
}

std::vector<PointTrace> Origin::Traces() const {
  const Points positions = this->Mesh.ReadPoints();
  const std::vector<std::int64_t> ids = ReadIds(this->Mesh, this->Ours ? PointIdName : "");
  Points rest = positions;
  const Blocks read(ids.empty() ? this->ReadersOutput : nullptr, "the reader's output", nullptr);
  if (read.Count() > 0 && read.PointStarts() == this->Mesh.PointStarts()) {
    rest = read.ReadPoints();
  } else {
    for (int b = 0; b < this->Mesh.Count() && ids.empty(); ++b) {
      const Index first = this->Mesh.PointStarts()[b],
                  size = this->Mesh.PointStarts()[b + 1] - first;
      vtkDataArray* array =
          IfComplete(this->Mesh[b].Data->GetPointData()->GetArray("Displacement"), size);
      if (!array || array->GetNumberOfComponents() != 3) continue;
      ReadVectors(array, size, &rest[first]);
      for (Index i = first; i < first + size; ++i) rest[i] = positions[i] - rest[i];
    }
  }
  std::vector<PointTrace> traces(positions.size());
  for (Index i = 0; i < count(traces); ++i)
    traces[i] = {ids.empty() ? NoId : ids[i], rest[i], positions[i]};
  return traces;
}

std::vector<Index> Origin::Locate(const std::vector<PointTrace>& traces) {
  const formats::SolverMesh& file = this->File();
  const formats::Joining joining(file);
  std::vector<Index> places(joining.firsts().size(), kNone);
  if (!traces.empty() && traces[0].Id != NoId) {
    for (Index i = count(traces) - 1; i >= 0; --i) {
      if (traces[i].Id >= 0 && traces[i].Id < count(places)) places[traces[i].Id] = i;
    }
  } else {
    const formats::PointLocator locator(
        parallel_points(count(traces), [&](Index i) { return traces[i].Rest; }));
    const double tolerance = formats::rounding_at(formats::reach_of(file.points()));
    const auto restOf = [&](Index point) { return file.points()[joining.firsts()[point]]; };
    parallel_for(count(places), [&](Index point) {
      const auto hits = locator.nearest(restOf(point), 1);
      if (!hits.empty() && hits[0].distance <= tolerance) places[point] = hits[0].point;
    });
    // Readers keep the order of the points, which tells apart those at one place.
    for (Index point = 0, next = 0; point < count(places); next = places[point++] + 1) {
      if (places[point] != kNone && next < count(traces) &&
          traces[next].Rest == traces[places[point]].Rest)
        places[point] = next;
    }
  }
  return select(places, joining.of_point());
}

}  // namespace rbfmesh::filters
