#include "Formats/openfoam/openfoam.h"

#include <numeric>
#include <set>

#include "Core/support/disjoint_sets.h"
#include "Formats/mesh/joining.h"
#include "Formats/mesh/periodic.h"
#include "Formats/mesh/rim.h"
#include "Formats/openfoam/case_settings.h"
#include "Formats/openfoam/case_writer.h"
#include "Formats/openfoam/dictionary.h"
#include "Formats/openfoam/poly_mesh.h"

namespace rbfmesh::formats {
namespace {

PatchType patch_type_of(const FoamPatch& patch) {
  if (patch.type == "wall" || patch.type == "mappedWall") return PatchType::Wall;
  if (patch.type == "symmetry" || patch.type == "symmetryPlane") return PatchType::Symmetry;
  if (patch.type == "empty") return PatchType::Empty;
  if (patch.type == "wedge") return PatchType::Wedge;
  if (patch.type == "overset") return PatchType::Overset;
  return PatchType::Generic;
}

/// The centre of a patch's area; not finite if it has none.
Vec3 centre_of(const SolverMesh& mesh, const std::string& name) {
  Vec3 moment = Vec3::Zero();
  double area = 0;
  for (const Patch& patch : mesh.patches) {
    for (Index face = 0; patch.name == name && face < patch.faces.size(); ++face) {
      const Span<Index> loop = patch.faces[face];
      for (std::size_t k = 2; k < loop.size(); ++k) {
        const Vec3 &a = mesh.points()[loop[0]], &b = mesh.points()[loop[k - 1]],
                   &c = mesh.points()[loop[k]];
        const double part = (b - a).cross(c - a).norm();
        moment += part * (a + b + c) / 3;
        area += part;
      }
    }
  }
  return moment / area;
}

/// Ties two patches that lie on each other.
void add_interface(const std::string& first, const std::string& second, SolverMesh& mesh) {
  Joint joint{Joint::Kind::Surfaces, printable(first + " | " + second), {}, {}};
  for (const Patch& patch : mesh.patches) {
    if (patch.name == first) joint.first = patch.points;
    if (patch.name == second) joint.second = patch.points;
  }
  if (!joint.first.empty() && !joint.second.empty()) mesh.joints.push_back(std::move(joint));
}

/// One points file: the whole mesh of a region, or one processor's share.
struct Piece {
  MeshFolder folder;
  Index first_record = 0, points = 0;
  PolyMesh mesh;
};

class FoamReader {
 public:
  FoamReader(CaseLayout layout, const fs::path& opened) : layout_(std::move(layout)) {
    case_->root = layout_.root;
    case_->opened = opened;
    builder_.result.warnings = layout_.warnings;
  }

  SolverMesh read() {
    std::vector<Zone> zones;
    for (const std::string& region : layout_.regions) {
      zones.push_back({count(builder_.result.points())});
      read_region(region);
    }
    builder_.result.source = case_;
    SolverMesh mesh = builder_.finish(layout_.root, MeshBuilder::Lower::BoundaryMarkers);
    for (auto& [names, pair] : pairs_) {
      pair.transform = pair.points.empty() ? sliding_transform(mesh, names)
                                           : fit_transform(mesh.points(), pair.points);
      // Cyclic patches also serve as baffles and as sliding interfaces, which lie on each other.
      if (pair.transform.isApprox(Eigen::Affine3d::Identity(), 1e-12)) {
        if (pair.points.empty()) add_interface(names.first, names.second, mesh);
        continue;
      }
      std::tie(pair.first, pair.second) = names;
      mesh.periodic.push_back(std::move(pair));
    }
    find_copies(zones, mesh);
    for (const std::string& region : layout_.regions) {
      for (const std::string& zone : rotating_zones(layout_.root, region)) {
        for (Region& cells : mesh.regions) cells.rotates |= cells.name == prefix_of(region) + zone;
      }
    }
    mesh.limits = read_quality_limits(layout_.root);
    return mesh;
  }

 private:
  const std::vector<NodeRecord>& records() const { return case_->start.records(); }

  /// For sides whose faces differ, as with cyclicAMI: what `boundary` states, turned the right way.
  /// An angle that it leaves out is that between the sides' centres.
  Eigen::Affine3d sliding_transform(const SolverMesh& mesh,
                                    const std::pair<std::string, std::string>& names) const {
    const FoamPatch& patch = stated_.at(names);
    const Vec3 from = centre_of(mesh, names.first), to = centre_of(mesh, names.second);
    if (!(from + to).allFinite()) return Eigen::Affine3d::Identity();
    if (patch.shift) return facing(Eigen::Affine3d(Eigen::Translation3d(*patch.shift)), from, to);
    if (!patch.axis) return Eigen::Affine3d::Identity();
    const Vec3 k = patch.axis->stableNormalized(), u = k.cross(from - patch.centre),
               v = k.cross(to - patch.centre);
    const double angle =
        patch.degrees ? *patch.degrees * kDegree : std::atan2(k.dot(u.cross(v)), u.dot(v));
    return facing(rotation_about(patch.centre, k, angle), from, to);
  }

  /// How far apart two copies of a point may be, among the records from `first` on. OpenFOAM writes
  /// six digits unless it is told otherwise.
  double tolerance_from(Index first) const {
    double reach = 0;
    for (Index k = first; k < count(records()); ++k)
      reach = std::max(reach, records()[k].local.norm());
    return 20 * rounding_at(reach);
  }

  Piece read_points(const MeshFolder& folder) {
    const Index first = count(records());
    return {folder, first, case_->start.add(folder.require("points")), {}};
  }

  std::vector<Piece> read_shares(const std::vector<Share>& shares, const std::string& region) {
    std::vector<Piece> pieces;
    pieces.reserve(shares.size());
    for (const Share& share : shares) pieces.push_back(read_points({share, region, layout_.start}));
    return pieces;
  }

  /// For each record from `first` on, the point that pointProcAddressing gives it, if it agrees
  /// with the positions: those of the `whole` points from `first` on, or else each other's.
  std::optional<std::vector<Index>> addressing(const std::vector<Piece>& pieces, Index first,
                                               Index whole) {
    std::vector<Index> points(whole);
    std::iota(points.begin(), points.end(), 0);
    for (const Piece& piece : pieces) {
      const std::optional<MeshFile> file = piece.folder.find("pointProcAddressing");
      if (!file) return std::nullopt;
      constexpr Index kAny = std::numeric_limits<Index>::max();
      const std::vector<Index> own = files_.open(*file).labels("a point", kAny, 1 << 26);
      if (count(own) != piece.points) return std::nullopt;
      points.insert(points.end(), own.begin(), own.end());
    }
    const double tolerance = tolerance_from(first);
    std::vector<Index> holders(whole > 0 ? whole : points.size(), kNone);
    for (Index k = 0; k < count(points); ++k) {
      if (points[k] >= count(holders)) return std::nullopt;
      Index& holder = holders[points[k]];
      if (holder == kNone) holder = k;
      const double gap = (records()[first + k].local - records()[first + holder].local).norm();
      if (!(gap <= tolerance)) return std::nullopt;
    }
    const auto gap = std::find(holders.begin(), holders.end(), kNone);
    if (std::count(gap, holders.end(), kNone) != holders.end() - gap) return std::nullopt;
    return points;
  }

  /// The patch that `patch` of piece `own` is coupled to face by face, and its piece.
  static std::pair<const Piece*, const FoamPatch*> partner_of(const std::vector<Piece>& pieces,
                                                              Index own, const FoamPatch& patch) {
    const auto find = [](const Piece& piece, const auto& test) {
      const auto found = std::find_if(piece.mesh.patches.begin(), piece.mesh.patches.end(), test);
      return found == piece.mesh.patches.end() ? nullptr : &*found;
    };
    const auto named = [&](const std::string& name) {
      return find(pieces[own], [&](const FoamPatch& p) { return p.name == name; });
    };
    if (patch.type == "cyclic" || patch.type == "cyclicSlip")
      return {&pieces[own], named(patch.partner)};
    if (patch.other_processor < 0 || patch.other_processor >= count(pieces)) return {};
    const FoamPatch* cyclic = named(patch.refers_to);
    const Piece& other = pieces[patch.other_processor];
    return {&other, find(other, [&](const FoamPatch& p) {
              return p.other_processor == own && p.refers_to == (cyclic ? cyclic->partner : "");
            })};
  }

  /// The same from the faces between processors, for a mesh that was made in parallel.
  std::vector<Index> join_processors(const std::vector<Piece>& pieces) const {
    const Index first = pieces[0].first_record;
    const double tolerance = tolerance_from(first);
    DisjointSets same(count(records()) - first);
    for (Index own = 0; own < count(pieces); ++own) {
      for (const FoamPatch& patch : pieces[own].mesh.patches) {
        if (patch.type != "processor") continue;
        const auto partner = partner_of(pieces, own, patch);
        double gap = 0;
        const auto join = [&](Index a, Index b) {
          a += pieces[own].first_record;
          b += partner.first->first_record;
          gap = std::max(gap, (records()[a].local - records()[b].local).norm());
          same.join(a - first, b - first);
        };
        if (partner.second &&
            pieces[own].mesh.for_each_coupled_point(patch, partner.first->mesh, *partner.second,
                                                    join) &&
            gap <= tolerance)
          continue;
        refuse(
            pieces[own].folder.require("boundary").path,
            text("processor", patch.other_processor, " has no patch that fits ", quote(patch.name),
                 ". A processor folder is missing, or is of another decomposition."));
      }
    }
    std::vector<Index> points;
    same.label(points);
    return points;
  }

  void read_region(const std::string& region) {
    std::vector<std::vector<Share>> decompositions;
    for (const std::vector<Share>& shares : layout_.decompositions) {
      if (MeshFolder(shares[0], region, layout_.start).find("points"))
        decompositions.push_back(shares);
    }
    const MeshFolder folder({layout_.root}, region, layout_.start);
    const bool has_whole = !layout_.prefers_shares && folder.find("points");
    const Index first = count(records());
    if (decompositions.empty() || has_whole) {
      std::vector<Piece> whole{read_points(folder)}, shares;
      for (const std::vector<Share>& each : decompositions) {
        for (Piece& piece : read_shares(each, region)) shares.push_back(std::move(piece));
      }
      if (auto points = addressing(shares, first, whole[0].points); points || shares.empty()) {
        add_pieces(whole, region, std::move(points));
        shares.insert(shares.begin(), std::move(whole[0]));
        return read_points_at_rest(shares, region);
      }
      builder_.result.warnings.emplace_back(
          "The processor folders hold another mesh than the case's own. Theirs is read, and the "
          "other stays as it is. To read that one, remove the processor folders.");
      case_->start.drop_from(first);
    }
    std::vector<Piece> shares = read_shares(decompositions.at(0), region);
    add_pieces(shares, region, addressing(shares, first, 0));
    read_points_at_rest(shares, region);
    if (decompositions.size() == 1) return;
    builder_.result.warnings.push_back(text("The case is decomposed in several ways. The mesh of ",
                                            name_of(decompositions[0][0].folder),
                                            " is read, and the others stay as they are."));
  }

  /// None, if any do not fit their piece.
  void read_points_at_rest(const std::vector<Piece>& pieces, const std::string& region) {
    const bool moves =
        packed_or_not(layout_.root / "constant" / region / "dynamicMeshDict").has_value();
    PointFiles& rest = case_->rest;
    const Index first = count(rest.records());
    for (const Piece& piece : pieces) {
      const std::optional<MeshFile> file = piece.folder.points_at_rest(moves);
      if (!file) continue;
      if (rest.add(*file) != piece.points) {
        rest.drop_from(first);
        rest.point_of_record.resize(first);
        return;
      }
      const auto own = case_->start.point_of_record.begin() + piece.first_record;
      rest.point_of_record.insert(rest.point_of_record.end(), own, own + piece.points);
    }
  }

  void add_pieces(std::vector<Piece>& pieces, const std::string& region,
                  std::optional<std::vector<Index>> points) {
    for (Piece& piece : pieces) piece.mesh = read_poly_mesh(piece.points, piece.folder, files_);
    if (!points) points = join_processors(pieces);
    SolverMesh& result = builder_.result;
    const Index first_point = count(result.points()), first = pieces[0].first_record;
    const Index size = points->empty() ? 0 : 1 + *std::max_element(points->begin(), points->end());
    result.mesh.points.resize(first_point + size);
    for (Index k = 0; k < size; ++k) result.node_numbers.push_back(k);
    for (Index k = count(*points) - 1; k >= 0; --k)
      result.mesh.points[(*points)[k] += first_point] = records()[first + k].local;
    std::vector<Index>& all = case_->start.point_of_record;
    all.insert(all.end(), points->begin(), points->end());
    const Index first_cell = builder_.cell_count(3);
    for (Piece& piece : pieces) {
      for (Index& point : piece.mesh.faces.values)
        point = (*points)[piece.first_record - first + point];
      const Index before = builder_.cell_count(3);
      add_foam_cells(piece.mesh, builder_);
      add_cell_zones(piece.folder, region, before);
    }
    for (Index own = 0; own < count(pieces); ++own) add_patches(pieces, own, region);
    if (layout_.regions.size() == 1) return;
    Group& group = builder_.group(region.empty() ? "region0" : region);
    for (Index cell = first_cell; cell < builder_.cell_count(3); ++cell)
      group.cells.push_back({3, cell});
  }

  std::string prefix_of(const std::string& region) const {
    return layout_.regions.size() > 1 && !region.empty() ? printable(region) + '/' : "";
  }

  /// Of the cells from `first_cell` on. The mesh is whole without them.
  void add_cell_zones(const MeshFolder& folder, const std::string& region, Index first_cell) {
    const std::optional<MeshFile> file = folder.find("cellZones");
    if (!file) return;
    try {
      for (const auto& [name, cells] :
           files_.open(*file).cell_zones(builder_.cell_count(3) - first_cell)) {
        if (cells.empty()) continue;
        Group& group = builder_.group(prefix_of(region) + printable(name));
        for (const Index cell : cells) group.cells.push_back({3, first_cell + cell});
      }
    } catch (const ReadError& error) {
      builder_.result.warnings.push_back(text("The cell zones are left out. ", error.what()));
    }
  }

  /// Such a patch has no faces until the solver cuts them from those of its original.
  void add_non_conformal_pair(const PolyMesh& mesh, const FoamPatch& patch,
                              const std::string& prefix) {
    for (const FoamPatch& other : mesh.patches) {
      const std::pair names{prefix + patch.original, prefix + other.original};
      if (other.name != patch.partner || pairs_.count({names.second, names.first}) > 0) continue;
      pairs_.try_emplace(names);
      stated_[names] = patch;
    }
  }

  void add_patches(const std::vector<Piece>& pieces, Index own, const std::string& region) {
    const PolyMesh& mesh = pieces[own].mesh;
    const std::string prefix = prefix_of(region);
    const auto name_of_patch = [](const FoamPatch& p) {
      return p.refers_to.empty() ? p.name : p.refers_to;
    };
    for (const FoamPatch& patch : mesh.patches) {
      if (patch.type == "nonConformalCyclic") add_non_conformal_pair(mesh, patch, prefix);
      if (patch.type == "processor" || starts_with(patch.type, "nonConformal")) continue;
      const std::string name = name_of_patch(patch);
      for (const std::string& alias : std::set{name, prefix + name}) {
        Group& group = builder_.group(alias);
        if (patch.refers_to.empty()) {
          group.patch.type = patch_type_of(patch);
          group.patch.groups = patch.groups;
        }
        for (Index k = 0; k < patch.faces; ++k) group.add_face(mesh.faces[patch.first_face + k]);
      }
      const auto [piece, partner] = partner_of(pieces, own, patch);
      const std::string other = partner ? name_of_patch(*partner) : patch.partner;
      if (other.empty() || pairs_.count({prefix + other, prefix + name}) > 0) continue;
      PeriodicPair& pair = pairs_[{prefix + name, prefix + other}];
      stated_[{prefix + name, prefix + other}] = patch;
      if (!partner) continue;
      mesh.for_each_coupled_point(patch, piece->mesh, *partner,
                                  [&](Index a, Index b) { pair.points.emplace_back(a, b); });
    }
  }

  CaseLayout layout_;
  MeshFiles files_;
  std::shared_ptr<FoamCase> case_ = std::make_shared<FoamCase>();
  MeshBuilder builder_{"OpenFOAM"};
  std::map<std::pair<std::string, std::string>, PeriodicPair> pairs_;
  std::map<std::pair<std::string, std::string>, FoamPatch> stated_;  // the first patch of each
};

}  // namespace

SolverMesh read_openfoam(const fs::path& path) {
  return FoamReader(CaseLayout(case_folder(path)), path).read();
}

SolverMesh read_case(const CaseLayout& layout) { return FoamReader(layout, {}).read(); }

}  // namespace rbfmesh::formats
