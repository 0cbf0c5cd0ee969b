#include <vtkPointData.h>

#include <iomanip>
#include <unordered_map>

#include "Core/support/select.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Import/MeshEditing.h"
#include "Filters/Job/Job.h"
#include "Filters/Matching/Ways.h"
#include "Filters/Parallel/Keys.h"
#include "Formats/mesh/rim.h"

namespace rbfmesh::filters {
namespace {

/// For each point of the boundary, its one or two components in the array.
std::vector<PointKey> ReadValues(const Blocks& boundary, const std::string& name) {
  std::vector<PointKey> values(boundary.PointCount(), PointKey{});
  for (int b = 0; b < boundary.Count(); ++b) {
    vtkDataArray* array = boundary[b].Data->GetPointData()->GetArray(name.c_str());
    const Index first = boundary.PointStarts()[b];
    for (Index point = first; point < boundary.PointStarts()[b + 1]; ++point) {
      for (int k = 0; k < std::min(2, array->GetNumberOfComponents()); ++k) {
        if (const auto value = ReadInteger(array, point - first, k)) {
          values[point][k] = *value;
          continue;
        }
        const double wrong = array->GetComponent(point - first, k);
        const char* fault = !std::isfinite(wrong) ? "is not finite"
                            : wrong != std::floor(wrong)
                                ? "is fractional"
                                : "is too large to be exact in a floating-point array";
        throw InvalidInput(text(
            "The id in '", name, "' of ", boundary.NamePoint(point), ' ', fault, ": ",
            std::setprecision(12), wrong,
            ". Ids must be whole numbers; a filter that cuts or subdivides cells spoils them."));
      }
    }
  }
  return values;
}

std::int64_t IdOf(const PointKey& value) { return static_cast<std::int64_t>(value[0]); }

/// Calls add(point) for each point of this rank's mesh that a value names.
using LookUp = std::function<void(const PointKey&, const std::function<void(Index)>&)>;

struct LookedUp {
  std::vector<Mention> Mentions;
  std::string Lost;  ///< "point 3 of ... has the id 7", for the first that no rank knows.
};

/// Looks each value up here, and those that are not here on all ranks.
LookedUp LookUpEverywhere(const Attempt& attempt, const std::vector<PointKey>& values,
                          const LookUp& lookUp) {
  struct Stray {
    PointKey Value;
    Vec3 Target;
    Index Rank;
    Index Source;
  };
  Communicator* ranks = attempt.Ranks();
  LookedUp result;
  const auto mention = [&](const PointKey& value, Index source, const Vec3& target) {
    const std::size_t before = result.Mentions.size();
    lookUp(value, [&](Index point) { result.Mentions.push_back({point, source, target}); });
    return result.Mentions.size() > before;
  };
  std::vector<Stray> strays;
  for (Index i = 0; i < count(values); ++i) {
    if (!mention(values[i], i, attempt.Positions[i]))
      strays.push_back({values[i], attempt.Positions[i], RankOf(ranks), i});
  }
  strays = all_gather(ranks, std::move(strays));
  std::vector<double> found(strays.size(), 0);
  if (ranks) {
    for (std::size_t k = 0; k < strays.size(); ++k)
      found[k] = mention(strays[k].Value, kNone, strays[k].Target);
    ranks->reduce(found, Communicator::Reduction::Max);
  }
  const auto lost = std::find(found.begin(), found.end(), 0);
  if (lost == found.end()) return result;
  const Stray& stray = strays[lost - found.begin()];
  if (stray.Rank == RankOf(ranks))
    result.Lost = text(attempt.Boundary.NamePoint(stray.Source), " has the id ", IdOf(stray.Value));
  result.Lost = FirstText(ranks, result.Lost);
  return result;
}

Correspondence ByValue(const Attempt& attempt, const std::string& array,
                       const std::vector<PointKey>& values, const std::string& meshArray,
                       const IdTable& table) {
  LookedUp found = LookUpEverywhere(attempt, values, [&](const PointKey& value, const auto& add) {
    for (const IdTable::Entry& entry : table.Find(IdOf(value))) add(entry.Point);
  });
  if (!found.Lost.empty()) {
    throw InvalidInput(text("In '", array, "', ", found.Lost,
                            ", which is out of range: no point of the mesh has it in '", meshArray,
                            "'. Check that the boundary was made from this mesh."));
  }
  return {"ids", array, text("by the values of '", array, "' and the mesh's '", meshArray, '\''),
          std::move(found.Mentions)};
}

/// Whether the boundary comes from a block of the mesh that numbers its points for itself, as a
/// patch does after a filter that works block by block.
bool HasIdsOfItsOwn(const Attempt& attempt, const std::string& meshArray, const IdTable& table) {
  const Blocks& blocks = attempt.MeshBlocks;
  const MeshIndex& mesh = attempt.Mesh;
  const Flags hasCells = BlocksWithCells(blocks, mesh.Numbers);
  std::vector<std::int64_t> ids;
  bool differ = false;
  for (const Block& part : attempt.Boundary) {
    const int b = blocks.Counterpart(part);
    if (b == kNone || hasCells[b]) continue;
    if (ids.empty()) ids = ReadIds(blocks, meshArray);
    for (Index i = blocks.PointStarts()[b]; i < blocks.PointStarts()[b + 1] && !ids.empty(); ++i) {
      const Vec3& here = mesh.Whole.points[mesh.Numbers.MeshPoints[i]];
      for (const IdTable::Entry& entry : table.Find(ids[i])) {
        differ |= (mesh.Whole.points[entry.Point] - here).norm() >
                  formats::rounding_at(here.norm() + mesh.Facts.size);
      }
    }
  }
  return OnAnyRank(attempt.Ranks(), differ);
}

/// Takes the ids as running numbers in a mesh that lies on one rank.
Correspondence ByNumber(const Attempt& attempt, const std::string& array,
                        const std::vector<PointKey>& values) {
  const std::vector<Index>& points = attempt.Mesh.Numbers.MeshPoints;
  LookedUp found = LookUpEverywhere(attempt, values, [&](const PointKey& value, const auto& add) {
    if (value[0] < points.size()) add(points[value[0]]);
  });
  if (!found.Lost.empty()) {
    throw InvalidInput(text("In '", array, "', ", found.Lost,
                            ", which is out of range: the mesh's points go from 0 to ",
                            CountOver(attempt.Ranks(), count(points)) - 1,
                            ". Check that the ids start at 0 and that the boundary "
                            "was made from this mesh, and that the two inputs are not swapped."));
  }
  const char* detail = attempt.Mesh.Facts.blocks > 1 ? ", running through the blocks" : "";
  return {"ids", array, text("by the point numbers in '", array, '\'', detail),
          std::move(found.Mentions)};
}

/// Whether each edge of the boundary's cells joins points that share a cell of the mesh.
bool CellsFit(const Attempt& attempt, const std::vector<Mention>& mentions) {
  std::vector<Index> points;
  for (int b = 0; b < attempt.Boundary.Count(); ++b) {
    const CellReader cells(attempt.Boundary, b);
    const Mention* first = mentions.data() + attempt.Boundary.PointStarts()[b];
    for (Index cell = 0; cell < cells.Count(); ++cell) {
      cells.ReadPoints(cell, points);
      if (DimensionOfType(cells.Type(cell)).value_or(0) == 0 || cells.IsGhost(cell)) continue;
      for (std::size_t k = 1; k < points.size(); ++k) {
        if (!attempt.Mesh.ShareACell(first[points[k - 1]].Point, first[points[k]].Point))
          return false;
      }
    }
  }
  return true;
}

/// Takes the ids as numbers within this rank's piece, or within its blocks if `byBlock`, provided
/// that the boundary's cells bear that out.
std::optional<Correspondence> ByLocalNumber(const Attempt& attempt, const std::string& array,
                                            const std::vector<PointKey>& values, bool byBlock) {
  const Blocks& mesh = attempt.MeshBlocks;
  Correspondence found{"ids",
                       array,
                       text("by the point numbers in '", array, "', ",
                            byBlock ? "block by block" : "running through the blocks",
                            attempt.Mesh.Facts.pieces > 1 ? " of each rank" : ""),
                       {}};
  for (int b = 0; b < attempt.Boundary.Count(); ++b) {
    const int block = byBlock ? mesh.Counterpart(attempt.Boundary[b]) : 0;
    if (block == kNone) break;
    const Index first = mesh.PointStarts()[block];
    const std::uint64_t size =
        (byBlock ? mesh.PointStarts()[block + 1] : mesh.PointCount()) - first;
    for (Index i = attempt.Boundary.PointStarts()[b]; i < attempt.Boundary.PointStarts()[b + 1];
         ++i) {
      if (values[i][0] >= size) break;
      found.Mentions.push_back(
          {attempt.Mesh.Numbers.MeshPoints[first + values[i][0]], i, attempt.Positions[i]});
    }
  }
  const bool fits = found.Mentions.size() == values.size() && CellsFit(attempt, found.Mentions);
  return OnEveryRank(attempt.Ranks(), fits) ? std::optional(std::move(found)) : std::nullopt;
}

/// For ids that the mesh has no global array for. `repeated` says that it has one that repeats.
std::optional<Correspondence> AsPointNumbers(Attempt& attempt, const std::string& array,
                                             const std::vector<PointKey>& values, bool global,
                                             bool repeated) {
  const MeshFacts& facts = attempt.Mesh.Facts;
  const bool hasCells = DimensionOf(attempt.Boundary, attempt.Ranks()) > 0;
  const bool trusted = facts.pieces == 1 && !repeated;
  // ParaView's filters number points anew in each block and piece; a user's own ids do not.
  const bool generated = global || array == "vtkOriginalPointIds" || array == "PointIds";
  if (facts.blocks > 1 && !global && (hasCells || trusted)) {
    if (auto found = ByLocalNumber(attempt, array, values, true)) return found;
  }
  if (trusted && (!generated || !hasCells || (facts.blocks == 1 && !global)))
    return ByNumber(attempt, array, values);
  return hasCells ? ByLocalNumber(attempt, array, values, false) : std::nullopt;
}

}  // namespace

std::optional<Correspondence> MatchByIds(Attempt& attempt, const std::string& array) {
  MeshIndex& mesh = attempt.Mesh;
  const std::vector<PointKey> values = ReadValues(attempt.Boundary, array);
  const std::string meshGlobal = GlobalIdsName(attempt.MeshBlocks, attempt.Ranks());
  const bool global = array == GlobalIdsName(attempt.Boundary, attempt.Ranks());
  std::string meshArray = global && !meshGlobal.empty() ? meshGlobal : array;
  const IdTable* table = mesh.Ids(attempt.MeshBlocks, meshArray);
  if (table && table->IsGlobal()) {
    if (!HasIdsOfItsOwn(attempt, meshArray, *table))
      return ByValue(attempt, array, values, meshArray, *table);
    attempt.Notes.push_back(
        text('\'', array, "' cannot be used, since the mesh's patches are numbered on their own."));
    return std::nullopt;
  }
  if (auto found = AsPointNumbers(attempt, array, values, global, table != nullptr)) return found;

  const bool usersOwn = !table && array != "vtkOriginalPointIds" && array != "PointIds";
  const IdTable* globalIds =
      usersOwn && !meshGlobal.empty() ? mesh.Ids(attempt.MeshBlocks, meshGlobal) : nullptr;
  if (globalIds && globalIds->IsGlobal()) {
    attempt.Warnings.push_back(
        text("The points of a distributed mesh have no numbers of their own, so '", array,
             "' was taken to hold values of the mesh's global ids, '", meshGlobal, "'."));
    return ByValue(attempt, array, values, meshGlobal, *globalIds);
  }
  attempt.Notes.push_back(table ? text('\'', array, "' cannot be used, since the mesh's '",
                                       meshArray, "' gives different points the same value.")
                                : text('\'', array,
                                       "' cannot be used, since the mesh has no such array, and as "
                                       "point numbers its values are local "
                                       "to a block or piece that is not known."));
  return std::nullopt;
}

std::optional<Correspondence> MatchByKeys(Attempt& attempt) {
  const MeshIndex& mesh = attempt.Mesh;
  std::vector<PointKey> keys = mesh.Border.keys;
  if (!attempt.Ranks()) {
    // The boundary comes from a distributed run; these are the keys that the mesh had there.
    const auto ids =
        IdsOfMeshPoints(ReadIds(attempt.MeshBlocks, GlobalIdsName(attempt.MeshBlocks, nullptr)),
                        mesh.Numbers, mesh.Whole.point_count());
    if (CanServeAsKeys(ids, mesh.Whole, UsedPoints(mesh.Whole), nullptr)) {
      for (std::size_t k = 0; k < keys.size(); ++k)
        keys[k] = KeyOfId(ids[mesh.Border.mesh_points[k]]);
    } else {
      keys = select(KeysOfPositions(mesh.Whole, mesh.Border.mesh_points, nullptr),
                    mesh.Border.mesh_points);
    }
  }
  std::unordered_map<PointKey, Index, KeyHash> points;
  for (std::size_t k = 0; k < keys.size(); ++k) {
    if (mesh.Border.mesh_points[k] != kNone) points.emplace(keys[k], mesh.Border.mesh_points[k]);
  }
  LookedUp found =
      LookUpEverywhere(attempt, ReadValues(attempt.Boundary, KeyArrayName),
                       [&](const PointKey& key, const auto& add) {
                         if (const auto entry = points.find(key); entry != points.end())
                           add(entry->second);
                       });
  if (!found.Lost.empty()) {
    throw InvalidInput(text("In '", KeyArrayName, "', ", found.Lost,
                            ", which no point on the mesh's boundary has. "
                            "Make the boundary again from this mesh with Extract Mesh Boundary."));
  }
  return Correspondence{"ids", KeyArrayName, text("by the keys in '", KeyArrayName, '\''),
                        std::move(found.Mentions)};
}

}  // namespace rbfmesh::filters
