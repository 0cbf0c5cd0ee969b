#include "Filters/Files/PatchChoice.h"

#include <set>

#include "Filters/Data/CellReader.h"
#include "Formats/error.h"
#include "Formats/job/conditions.h"
#include "Formats/job/patch_motion.h"

namespace rbfmesh::filters {
namespace {

class Chooser {
 public:
  explicit Chooser(const PatchSearch& mesh)
      : Input(mesh.Input), Mesh(mesh), Source(mesh.Source), Chosen(mesh.PointCount, 0) {
    std::set<std::string> names;
    for (const Block& block : mesh.Input) names.insert(block.Name);
    for (const std::string& name : AllTexts(mesh.Share.ranks(), names)) {
      if (!name.empty()) this->BlockNames.push_back(name);
    }
  }

  bool AddBlocks(const std::string& wanted) {
    const std::optional<Index> found = formats::find_name(this->BlockNames, wanted);
    std::vector<Index> points;
    for (int b = 0; found && b < this->Input.Count(); ++b) {
      if (this->Input[b].Name != this->BlockNames[*found]) continue;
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
    return found.has_value();
  }

  bool AddFromFile(const std::string& wanted) {
    const std::optional<Index> found = formats::find_name(this->FileNames(), wanted);
    if (!OnAnyRank(this->Mesh.Share.ranks(), found.has_value())) return false;
    if (!found) return true;
    if (this->Places.empty()) this->Places = this->Source.Locate(this->Source.Traces());
    for (const Index point : this->Source.File().patches[*found].points) {
      if (this->Places[point] != kNone) this->Add(this->Places[point]);
    }
    return true;
  }

  std::vector<Index> SmoothPatch(const std::string& wanted) {
    if (!this->Smooth) this->Smooth = find_patches(this->Mesh.Outside, this->Mesh.FeatureAngle);
    return formats::smooth_patch_facets(*this->Smooth, wanted, this->AllNames());
  }

  void AddSmoothPatch(const std::string& wanted) {
    const Boundary& boundary = this->Mesh.Outside;
    for (const Index facet : this->SmoothPatch(wanted)) {
      for (const Index node : boundary.nodes[facet]) {
        if (boundary.mesh_points[node] != kNone) this->Chosen[boundary.mesh_points[node]] = 1;
      }
    }
  }

  Flags Finish() {
    this->Mesh.Numbers.PointLoans.Return(Flags(this->Chosen), [&](Index lender, std::uint8_t flag) {
      this->Chosen[lender] |= flag;
    });
    this->Mesh.Share.unite(this->Chosen);
    return std::move(this->Chosen);
  }

 private:
  void Add(Index running) { this->Chosen[this->Mesh.Numbers.MeshPoints[running]] = 1; }

  std::vector<std::string> FileNames() {
    if (!this->Source.IsKnown() || this->Unreadable) return {};
    try {
      return formats::patch_names(this->Source.File());
    } catch (const formats::ReadError&) {
      // ParaView's readers take some files that ours does not, and their blocks still serve.
      if (this->Source.IsOurs()) throw;
      this->Unreadable = true;
      return {};
    }
  }

  std::vector<std::string> AllNames() {
    std::vector<std::string> names = this->FileNames();
    for (const std::string& name : this->BlockNames) {
      if (!formats::find_name(names, name)) names.push_back(name);
    }
    return names;
  }

  const Blocks& Input;
  const PatchSearch& Mesh;
  Origin& Source;
  Flags Chosen;
  std::vector<std::string> BlockNames;
  std::vector<Index> Places;
  std::optional<Patches> Smooth;
  bool Unreadable = false;
};

}  // namespace

Flags ChoosePatches(const std::vector<std::string>& wanted, const PatchSearch& mesh) {
  Chooser chooser(mesh);
  if (wanted.empty()) chooser.AddSmoothPatch("");
  for (const std::string& name : wanted) {
    if (!chooser.AddBlocks(name) && !chooser.AddFromFile(name)) chooser.AddSmoothPatch(name);
  }
  return chooser.Finish();
}

std::vector<Index> ChooseFacets(const std::string& wanted, const PatchSearch& mesh) {
  Chooser chooser(mesh);
  if (!chooser.AddBlocks(wanted) && !chooser.AddFromFile(wanted))
    return chooser.SmoothPatch(wanted);
  const Flags chosen = chooser.Finish();
  const std::vector<Index>& points = mesh.Outside.mesh_points;
  std::vector<Index> own;
  for (Index k = 0; k < count(points); ++k) {
    if (points[k] != kNone && chosen[points[k]]) own.push_back(k);
  }
  Flags onBoundary(points.size(), 0);
  for (const Index k : all_gather(mesh.Share.ranks(), std::move(own))) onBoundary[k] = 1;
  return formats::facets_among(mesh.Outside, onBoundary);
}

}  // namespace rbfmesh::filters
