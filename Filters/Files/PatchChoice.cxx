#include "Filters/Files/PatchChoice.h"

#include <set>
#include <utility>

#include "Core/quality/samples.h"
#include "Filters/Data/CellReader.h"
#include "Formats/error.h"
#include "Formats/io/words.h"
#include "Jobs/conditions.h"
#include "Jobs/motions/shell.h"
#include "Jobs/patch_names.h"

namespace rbfmesh::filters {
namespace {

/// The names of the blocks that hold cells of the mesh. Collective.
std::set<std::string> RegionNames(const PatchSearch& mesh) {
  const Flags hasCells = BlocksWithCells(mesh.Input, mesh.Numbers);
  std::set<std::string> names;
  for (int b = 0; b < mesh.Input.Count(); ++b) {
    if (hasCells[b] && !mesh.Input[b].Name.empty()) names.insert(mesh.Input[b].Name);
  }
  return AllTexts(mesh.Share.ranks(), names);
}

class Chooser {
 public:
  explicit Chooser(const PatchSearch& mesh)
      : Input(mesh.Input), Mesh(mesh), Source(mesh.Source), Chosen(mesh.Cells.point_count(), 0) {
    std::set<std::string> names;
    for (const Block& block : mesh.Input) names.insert(block.Name);
    for (const std::string& name : AllTexts(mesh.Share.ranks(), names)) {
      if (!name.empty()) this->BlockNames.push_back(name);
    }
  }

  /// False if the name is none but perhaps a PatchId.
  bool AddNamed(const std::string& wanted) {
    if (const std::optional<Index> found = jobs::find_name(this->BlockNames, wanted)) {
      this->AddBlocks(this->BlockNames[*found]);
      return true;
    }
    if (this->AddFromFile(wanted)) return true;
    const std::set<std::string> regions = RegionNames(this->Mesh);
    bool any = false;
    for (const std::string& name : this->BlockNames) {
      if (regions.count(name) > 0 || !jobs::matches(wanted, name)) continue;
      this->AddBlocks(name);
      any = true;
    }
    return any;
  }

  void AddUnnamed(const std::string& wanted) {
    for (const Index point : this->Mesh.Unnamed.points(wanted, this->AllNames()))
      this->Chosen[point] = 1;
  }

  /// Returns the choice, and starts another.
  Flags Finish() {
    this->Mesh.Numbers.PointLoans.Return(Flags(this->Chosen), [&](Index lender, std::uint8_t flag) {
      this->Chosen[lender] |= flag;
    });
    this->Mesh.Share.unite(this->Chosen);
    return std::exchange(this->Chosen, Flags(this->Mesh.Cells.point_count(), 0));
  }

  /// The same, as the boundary's facets.
  std::vector<Index> FinishFacets() {
    const Boundary& boundary = this->Mesh.Outside;
    return jobs::facets_among(
        boundary, jobs::on_boundary(this->Finish(), boundary, this->Mesh.Share.ranks()));
  }

  std::vector<std::string> AllNames() {
    const formats::SolverMesh* file = this->File();
    std::vector<std::string> names = file ? jobs::patch_names(*file) : std::vector<std::string>();
    for (const std::string& name : this->BlockNames) {
      if (!jobs::find_name(names, name)) names.push_back(name);
    }
    return names;
  }

 private:
  void Add(Index running) { this->Chosen[this->Mesh.Numbers.MeshPoints[running]] = 1; }

  void AddBlocks(const std::string& name) {
    std::vector<Index> points;
    for (int b = 0; b < this->Input.Count(); ++b) {
      if (this->Input[b].Name != name) continue;
      // A reader may give each block all the points.
      const CellReader reader(this->Input, b);
      const Index first = this->Input.PointStarts()[b];
      for (Index cell = 0; cell < reader.Count(); ++cell) {
        reader.ReadPoints(cell, points);
        for (const Index point : points) this->Add(first + point);
      }
      for (Index point = first; reader.Count() == 0 && point < this->Input.PointStarts()[b + 1];
           ++point)
        this->Add(point);
    }
  }

  bool AddFromFile(const std::string& wanted) {
    const formats::SolverMesh* file = this->File();
    const auto found = file ? jobs::named_points(*file, wanted) : std::nullopt;
    if (!OnAnyRank(this->Mesh.Share.ranks(), found.has_value())) return false;
    if (!found) return true;
    if (this->Places.empty()) this->Places = this->Source.Locate(this->Source.Traces());
    for (const Index point : *found) {
      if (this->Places[point] != kNone) this->Add(this->Places[point]);
    }
    return true;
  }

  /// Null if there is none.
  const formats::SolverMesh* File() {
    if (!this->Source.IsKnown() || this->Unreadable) return nullptr;
    try {
      return &this->Source.File();
    } catch (const formats::ReadError&) {
      // ParaView's readers take some files that ours does not, and their blocks still serve.
      if (this->Source.IsOurs()) throw;
      this->Unreadable = true;
      return nullptr;
    }
  }

  const Blocks& Input;
  const PatchSearch& Mesh;
  Origin& Source;
  Flags Chosen;
  std::vector<std::string> BlockNames;
  std::vector<Index> Places;
  bool Unreadable = false;
};

/// The list of the first rank, which has read the file.
std::vector<std::string> FirstTexts(Communicator* ranks, const std::vector<std::string>& own) {
  std::vector<std::string> texts(static_cast<std::size_t>(MaxOver(ranks, count(own))));
  for (Index k = 0; k < count(texts); ++k)
    texts[k] = FirstText(ranks, RankOf(ranks) == 0 && k < count(own) ? own[k] : "");
  texts.erase(std::remove(texts.begin(), texts.end(), ""), texts.end());
  return texts;
}

}  // namespace

std::vector<Index> ChooseFacets(const std::string& wanted, const PatchSearch& mesh) {
  Chooser chooser(mesh);
  if (!chooser.AddNamed(wanted)) return mesh.Unnamed.facets(wanted, chooser.AllNames());
  return chooser.FinishFacets();
}

std::vector<PatchRow> ListPatches(const PatchSearch& mesh, const jobs::PatchDescriber& describer) {
  Communicator* ranks = mesh.Share.ranks();
  Chooser chooser(mesh);
  const std::vector<std::string> names = FirstTexts(ranks, chooser.AllNames());
  const std::set<std::string> regions = RegionNames(mesh);
  std::vector<PatchRow> list;
  Flags isNamed(mesh.Outside.facet_count(), 0);
  for (const std::string& name : names) {
    if (regions.count(name) > 0) continue;
    chooser.AddNamed(name);
    const std::vector<Index> facets = chooser.FinishFacets();
    for (const Index facet : facets) isNamed[facet] = 1;
    list.push_back(
        {formats::printable(name),
         facets.empty() ? "points with no face on the boundary" : describer.describe(facets),
         facets});
  }
  const auto smooth = jobs::facets_of_patches(mesh.Unnamed.smooth());
  // A name that is a number hides that PatchId, but not with a zero before it.
  const auto nameOf = [&](Index id) {
    std::string name = std::to_string(id);
    while (jobs::find_name(names, name)) name.insert(0, "0");
    return name;
  };
  for (Index id = 0; id < count(smooth); ++id) {
    if (std::all_of(smooth[id].begin(), smooth[id].end(), [&](Index f) { return isNamed[f]; }))
      continue;
    list.push_back(
        {nameOf(id), describer.describe(smooth[id]), smooth[id], describer.kind(smooth[id])});
  }
  const auto faces = jobs::shell_faces(mesh.Cells, mesh.Share, mesh.Unnamed.feature_angle());
  for (Index k = 0; k < count(faces); ++k) {
    list.push_back(
        {nameOf(count(smooth) + k),
         text("a face of the shell around ", place(mean_of(mesh.Cells.points, faces[k]))),
         {},
         {},
         faces[k]});
  }
  for (const std::string& name : regions)
    list.push_back({formats::printable(name), "a block of cells, as a whole"});
  return list;
}

jobs::PickedPoints PickPoints(const std::vector<std::string>& wanted, const PatchSearch& mesh) {
  Chooser chooser(mesh);
  if (wanted.empty()) chooser.AddUnnamed("");
  for (const std::string& name : wanted) {
    if (!chooser.AddNamed(name)) chooser.AddUnnamed(name);
  }
  jobs::PickedPoints picked =
      jobs::pick_points(mesh.Cells, mesh.Outside, mesh.Share, mesh.Unnamed.areas(),
                        chooser.Finish(), mesh.Unnamed.feature_angle());
  if (picked.whole.points.empty()) {
    throw InvalidInput(text("None of the points of ", formats::quote_all(wanted),
                            " is in the input. Give it the whole mesh, as the reader made it."));
  }
  return picked;
}

}  // namespace rbfmesh::filters
