#include "Filters/Files/PatchChoice.h"

#include <set>

#include "Filters/Data/CellReader.h"
#include "Formats/error.h"
#include "Formats/job/patch_motion.h"

namespace rbfmesh::filters {
namespace {

class Chooser {
 public:
  Chooser(const Blocks& blocks, const ImportedMesh& imported, Origin& origin)
      : Input(blocks), Imported(imported), Source(origin), Chosen(imported.Whole.point_count(), 0) {
    std::set<std::string> names;
    for (const Block& block : blocks) names.insert(block.Name);
    for (const std::string& name : AllTexts(imported.Share.ranks(), names)) {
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
    if (!OnAnyRank(this->Imported.Share.ranks(), found.has_value())) return false;
    if (!found) return true;
    if (this->Places.empty()) this->Places = this->Source.Locate(this->Source.Traces());
    for (const Index point : this->Source.File().patches[*found].points) {
      if (this->Places[point] != kNone) this->Add(this->Places[point]);
    }
    return true;
  }

  void AddSmoothPatch(const std::string& wanted, const Boundary& boundary, double featureAngle) {
    if (!this->Smooth) this->Smooth = find_patches(boundary, featureAngle);
    const std::optional<Index> id = formats::as_patch_id(wanted, this->Smooth->count);
    if (!id) formats::refuse_patch(wanted, this->AllNames(), this->Smooth->count);
    for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
      if (this->Smooth->of_facet[facet] != *id) continue;
      for (const Index node : boundary.nodes[facet]) {
        if (boundary.mesh_points[node] != kNone) this->Chosen[boundary.mesh_points[node]] = 1;
      }
    }
  }

  Flags Finish() {
    this->Imported.Numbers.PointLoans.Return(
        Flags(this->Chosen),
        [&](Index lender, std::uint8_t flag) { this->Chosen[lender] |= flag; });
    this->Imported.Share.unite(this->Chosen);
    return std::move(this->Chosen);
  }

 private:
  void Add(Index running) { this->Chosen[this->Imported.Numbers.MeshPoints[running]] = 1; }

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
  const ImportedMesh& Imported;
  Origin& Source;
  Flags Chosen;
  std::vector<std::string> BlockNames;
  std::vector<Index> Places;
  std::optional<Patches> Smooth;
  bool Unreadable = false;
};

}  // namespace

Flags ChoosePatches(const std::vector<std::string>& wanted, const Blocks& blocks,
                    const ImportedMesh& imported, const Boundary& boundary, double featureAngle,
                    Origin& origin) {
  Chooser chooser(blocks, imported, origin);
  if (wanted.empty()) chooser.AddSmoothPatch("", boundary, featureAngle);
  for (const std::string& name : wanted) {
    if (!chooser.AddBlocks(name) && !chooser.AddFromFile(name))
      chooser.AddSmoothPatch(name, boundary, featureAngle);
  }
  return chooser.Finish();
}

}  // namespace rbfmesh::filters
