#include "Filters/Parallel/Halo.h"

#include <unordered_map>
#include <unordered_set>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Core/support/select.h"
#include "Filters/Data/Digest.h"
#include "Filters/Data/Elements.h"
#include "Filters/Import/MeshEditing.h"

namespace rbfmesh::filters {
namespace {

using PointsByKey = std::unordered_map<PointKey, Index, KeyHash>;

/// A point here that another rank has too, or a point that another rank wants the cells of.
struct Link {
  Index Point;
  Index Rank;
  Index PointThere;
};

std::vector<Link> FindShared(const Mesh& mesh, const std::vector<PointKey>& keys,
                             const std::vector<Index>& rim, const PointsByKey& rimByKey,
                             const Neighbourhood& near) {
  std::vector<Link> links;
  const auto lookUp = [&](const std::vector<PointKey>& asked) {
    std::vector<Index> found;
    for (const PointKey& key : asked) {
      const auto entry = rimByKey.find(key);
      found.push_back(entry == rimByKey.end() ? kNone : entry->second);
    }
    return found;
  };
  near.Ask<Index>(select(mesh.points, rim), select(keys, rim), false, lookUp,
                  [&](Index k, int rank, Index there) {
                    if (there != kNone) links.push_back({rim[k], rank, there});
                  });
  return links;
}

/// The cells that use any of the points, in order.
std::vector<Index> CellsAt(const Mesh& mesh, const std::vector<Index>& points) {
  std::vector<Index> cells;
  if (points.empty()) return cells;
  check_cancelled();
  Flags flagged(mesh.point_count(), 0);
  for (const Index point : points) flagged[point] = 1;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> nodes = mesh.cells[cell];
    if (std::any_of(nodes.begin(), nodes.end(), [&](Index p) { return flagged[p]; }))
      cells.push_back(cell);
  }
  return cells;
}

/// For each rank, the cells here that are in its halo.
ByRank<Index> ChooseCells(const Mesh& mesh, const std::vector<Link>& shared, Communicator& ranks) {
  ByRank<Index> wanted(ranks.size());
  for (const Link& link : shared) wanted[link.Rank].push_back(link.Point);
  // The second layer lies round the points of the first, and third ranks may hold some of it.
  ByRank<Link> notices(ranks.size());
  for (int r = 0; r < ranks.size(); ++r) {
    if (wanted[r].empty()) continue;
    Flags inLayer(mesh.point_count(), 0);
    for (const Index cell : CellsAt(mesh, wanted[r])) {
      for (const Index point : mesh.cells[cell]) {
        if (!std::exchange(inLayer[point], 1)) wanted[r].push_back(point);
      }
    }
    for (const Link& link : shared) {
      if (link.Rank != r && inLayer[link.Point])
        notices[link.Rank].push_back({link.PointThere, r, kNone});
    }
  }
  for (const auto& received : rbfmesh::exchange(ranks, notices)) {
    for (const Link& notice : received) wanted[notice.Rank].push_back(notice.Point);
  }
  for (std::vector<Index>& items : wanted) items = CellsAt(mesh, items);
  return wanted;
}

struct NamedPoint {
  PointKey Key;
  Vec3 Position;
};

/// Cells on their way to one rank. For each cell, `Stream` has its place in `Kinds`, its region,
/// its number of loops (one, unless it is a polyhedron), and for each loop its size and its places
/// in `Points`.
struct Parcels {
  ByRank<CellKind> Kinds;
  ByRank<NamedPoint> Points;
  ByRank<Index> Stream;
};

void Pack(const Mesh& mesh, const std::vector<PointKey>& keys, const std::vector<Index>& cells,
          Parcels& parcels) {
  std::vector<CellKind>& kinds = parcels.Kinds.emplace_back();
  std::vector<NamedPoint>& points = parcels.Points.emplace_back();
  std::vector<Index>& stream = parcels.Stream.emplace_back();
  if (cells.empty()) return;
  for (const Element::Pointer& element : mesh.elements) kinds.push_back(KindOf(element));
  std::vector<Index> places(mesh.point_count(), kNone);
  const auto packLoop = [&](Span<Index> loop) {
    stream.push_back(count(loop));
    for (const Index point : loop) {
      if (places[point] == kNone) {
        places[point] = count(points);
        points.push_back({keys[point], mesh.points[point]});
      }
      stream.push_back(places[point]);
    }
  };
  for (const Index cell : cells) {
    const bool hasFaces = mesh.element(cell).shape() == Shape::Polyhedron;
    stream.insert(stream.end(),
                  {mesh.kinds[cell], mesh.regions.empty() ? kNone : mesh.regions[cell],
                   hasFaces ? mesh.side_count(cell) : 1});
    if (hasFaces) {
      for (const Index face : mesh.cell_faces[cell]) packLoop(mesh.faces[face]);
    } else {
      packLoop(mesh.cells[cell]);
    }
  }
}

void Unpack(const Parcels& parcels, int rank, PointsByKey& known, std::vector<PointKey>& keys,
            Mesh& mesh) {
  std::vector<Index> places;
  for (const NamedPoint& point : parcels.Points[rank]) {
    const auto [entry, isNew] = known.try_emplace(point.Key, mesh.point_count());
    places.push_back(entry->second);
    if (!isNew) continue;
    mesh.points.push_back(point.Position);
    keys.push_back(point.Key);
  }
  std::vector<Element::Pointer> elements;
  for (const CellKind& kind : parcels.Kinds[rank]) elements.push_back(ElementOf(kind));
  const std::vector<Index>& stream = parcels.Stream[rank];
  for (auto next = stream.begin(); next != stream.end();) {
    const Element::Pointer& element = elements[*next++];
    if (const Index region = *next++; region != kNone) mesh.regions.push_back(region);
    Lists loops;
    for (Index left = *next++; left > 0; --left) {
      for (Index size = *next++; size > 0; --size) loops.values.push_back(places[*next++]);
      loops.offsets.push_back(count(loops.values));
    }
    if (element->shape() == Shape::Polyhedron) {
      mesh.add_polyhedron(loops);
    } else {
      mesh.add_cell(element, loops.values);
    }
  }
}

void RequireNoOverlap(const Mesh& mesh, const std::vector<PointKey>& keys,
                      const ByRank<Index>& sent, Index ownCells) {
  const auto hashCell = [&](Index cell) {
    return HashOfSet(mesh.cells[cell], [&](Index p) { return HashOf(keys[p]); });
  };
  std::unordered_set<std::uint64_t> own;
  for (const std::vector<Index>& cells : sent) {
    for (const Index cell : cells) own.insert(hashCell(cell));
  }
  for (Index cell = ownCells; cell < mesh.cell_count(); ++cell) {
    if (own.count(hashCell(cell)) == 0) continue;
    throw InvalidInput(text("Two ranks hold the mesh's cell at ",
                            place(mesh.points[mesh.cells[cell][0]]),
                            ", and neither marks it as a ghost. Give each cell to one rank; in D3 "
                            "or Redistribute DataSet, "
                            "set Boundary Mode to assign cells uniquely."));
  }
}

}  // namespace

void AddHalo(Mesh& mesh, std::vector<PointKey>& keys, const std::vector<Index>& rim,
             const Neighbourhood& near) {
  Communicator& ranks = near.Ranks();
  PointsByKey known;
  known.reserve(rim.size());
  for (const Index point : rim) known.emplace(keys[point], point);
  const ByRank<Index> chosen = ChooseCells(mesh, FindShared(mesh, keys, rim, known, near), ranks);
  Parcels parcels;
  for (const std::vector<Index>& cells : chosen) Pack(mesh, keys, cells, parcels);
  parcels = {rbfmesh::exchange(ranks, parcels.Kinds), rbfmesh::exchange(ranks, parcels.Points),
             rbfmesh::exchange(ranks, parcels.Stream)};
  const Index ownCells = mesh.cell_count();
  for (int r = 0; r < ranks.size(); ++r) Unpack(parcels, r, known, keys, mesh);
  RequireNoOverlap(mesh, keys, chosen, ownCells);
}

}  // namespace rbfmesh::filters
