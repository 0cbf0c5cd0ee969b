#include "Filters/Files/PatchChoice.h"

#include <set>
#include <utility>

#include "Filters/Data/CellReader.h"
#include "Formats/error.h"
#include "Formats/io/words.h"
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

  /// Returns the choice, and starts another.
  Flags Finish() {
    this->Mesh.Numbers.PointLoans.Return(Flags(this->Chosen), [&](Index lender, std::uint8_t flag) {
      this->Chosen[lender] |= flag;
    });
    this->Mesh.Share.unite(this->Chosen);
    return std::exchange(this->Chosen, Flags(this->Mesh.PointCount, 0));
  }

  std::vector<std::string> AllNames() {
    std::vector<std::string> names = this->FileNames();
    for (const std::string& name : this->BlockNames) {
      if (!formats::find_name(names, name)) names.push_back(name);
    }
    return names;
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

  const Blocks& Input;
  const PatchSearch& Mesh;
  Origin& Source;
  Flags Chosen;
  std::vector<std::string> BlockNames;
  std::vector<Index> Places;
  std::optional<Patches> Smooth;
  bool Unreadable = false;
};

/// The names of the blocks that hold cells of the mesh. Collective.
std::set<std::string> RegionNames(const PatchSearch& mesh) {
  const Flags hasCells = BlocksWithCells(mesh.Input, mesh.Numbers);
  std::set<std::string> names;
  for (int b = 0; b < mesh.Input.Count(); ++b) {
    if (hasCells[b] && !mesh.Input[b].Name.empty()) names.insert(mesh.Input[b].Name);
  }
  return AllTexts(mesh.Share.ranks(), names);
}

/// The list of the first rank, which has read the file.
std::vector<std::string> FirstTexts(Communicator* ranks, const std::vector<std::string>& own) {
  std::vector<std::string> texts(static_cast<std::size_t>(MaxOver(ranks, count(own))));
  for (Index k = 0; k < count(texts); ++k)
    texts[k] = FirstText(ranks, RankOf(ranks) == 0 && k < count(own) ? own[k] : "");
  texts.erase(std::remove(texts.begin(), texts.end(), ""), texts.end());
  return texts;
}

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
  return formats::facets_among(mesh.Outside, OnBoundary(chooser.Finish(), mesh));
}

Json::Value ListPatches(const PatchSearch& mesh, const formats::PatchDescriber& describer) {
  Communicator* ranks = mesh.Share.ranks();
  Chooser chooser(mesh);
  const std::vector<std::string> names = FirstTexts(ranks, chooser.AllNames());
  const std::set<std::string> regions = RegionNames(mesh);
  Json::Value list(Json::arrayValue);
  const auto add = [&](const std::string& name, const std::string& description) {
    Json::Value& row = list.append(Json::objectValue);
    row["name"] = formats::printable(name);
    row["description"] = description;
  };
  Flags isNamed(mesh.Outside.facet_count(), 0);
  for (const std::string& name : names) {
    if (regions.count(name) > 0) continue;
    if (!chooser.AddBlocks(name)) chooser.AddFromFile(name);
    const std::vector<Index> facets =
        formats::facets_among(mesh.Outside, OnBoundary(chooser.Finish(), mesh));
    for (const Index facet : facets) isNamed[facet] = 1;
    add(name, facets.empty() ? "points with no face on the boundary" : describer.describe(facets));
  }
  const auto smooth = formats::facets_of_patches(find_patches(mesh.Outside, mesh.FeatureAngle));
  for (Index id = 0; id < count(smooth); ++id) {
    if (std::all_of(smooth[id].begin(), smooth[id].end(), [&](Index f) { return isNamed[f]; }))
      continue;
    // A name that is a number hides that PatchId, but not with a zero before it.
    std::string name = std::to_string(id);
    while (formats::find_name(names, name)) name.insert(0, "0");
    add(name, describer.describe(smooth[id]));
    list[list.size() - 1]["kind"] = describer.kind(smooth[id]);
  }
  for (const std::string& name : regions) add(name, "a block of cells, as a whole");
  return list;
}

Flags OnBoundary(const Flags& chosen, const PatchSearch& mesh) {
  const std::vector<Index>& points = mesh.Outside.mesh_points;
  std::vector<Index> own;
  for (Index k = 0; k < count(points); ++k) {
    if (points[k] != kNone && chosen[points[k]]) own.push_back(k);
  }
  Flags onBoundary(points.size(), 0);
  for (const Index k : all_gather(mesh.Share.ranks(), std::move(own))) onBoundary[k] = 1;
  return onBoundary;
}

}  // namespace rbfmesh::filters
