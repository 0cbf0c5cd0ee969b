#include <json/writer.h>

#include <numeric>

#include "Formats/formats.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/cell_names.h"
#include "Formats/mesh/packing.h"
#include "Jobs/file_jobs.h"
#include "Jobs/motions/picking.h"
#include "Python/bindings/bindings.h"

namespace rbfmesh::python {
namespace {

using namespace formats;
using namespace jobs;
using Named = std::vector<std::pair<std::string, Array<std::int64_t>>>;
using Loops = std::vector<Array<std::int64_t>>;
/// A name, with a table of cells x nodes, or else with the loops of each polygon or polyhedron.
using Block = std::tuple<std::string, Array<std::int64_t>, std::vector<Loops>>;

CellType type_called(const std::string& name, int listed) {
  if (std::optional<CellType> type = named_type(name, listed)) return std::move(*type);
  throw InvalidInput(
      text("There is no cell ", quote(name), " of ", listed, " nodes. Give an array of ",
           "cells x nodes under a name such as 'triangle', 'tetra10' or 'hexahedron'."));
}

/// Adds the cells of one block by their rows.
class BlockCells {
 public:
  BlockCells(const Block& block, Index points) : loops_(std::get<2>(block)), points_(points) {
    const auto& [name, table, loops] = block;
    is_solid_ = starts_with(name, "polyhedron");
    if (is_solid_ || starts_with(name, "polygon")) return;
    type_ = type_called(name, table.ndim() == 2 ? static_cast<int>(table.shape(1)) : 0);
    nodes_ = to_indices(table, points);
  }

  std::size_t size() const { return type_ ? nodes_.size() / type_->listed : loops_.size(); }

  void add(std::size_t row, MeshBuilder& builder) const {
    if (type_) {
      builder.add_cell(*type_, &nodes_[row * type_->listed], builder.cell_count(type_->dimension));
      return;
    }
    Lists faces;
    for (const Array<std::int64_t>& face : loops_[row]) faces.push_back(to_indices(face, points_));
    if (is_solid_) {
      builder.add_unoriented_polyhedron(faces, builder.cell_count(3));
    } else {
      builder.add_cell(type_called("polygon", count(faces.values)), faces.values.data(),
                       builder.cell_count(2));
    }
  }

 private:
  const std::vector<Loops>& loops_;
  Index points_;
  bool is_solid_;
  std::optional<CellType> type_;
  std::vector<Index> nodes_;
};

/// `order` counts the cells through all the blocks.
MeshHandle from_arrays(const Array<double>& points, const std::vector<Block>& blocks,
                       const Array<std::int64_t>& order, const Named& patches,
                       const Named& regions) {
  MeshBuilder builder("");
  SolverMesh& mesh = builder.result;
  mesh.mesh.points = to_points(points);
  const Index size = count(mesh.points());
  mesh.node_numbers.resize(size);
  std::iota(mesh.node_numbers.begin(), mesh.node_numbers.end(), 0);
  std::vector<BlockCells> all;
  std::vector<std::size_t> starts{0};
  for (const Block& block : blocks)
    starts.push_back(starts.back() + all.emplace_back(block, size).size());
  for (const std::size_t cell : to_indices(order, static_cast<Index>(starts.back()))) {
    const auto block = std::upper_bound(starts.begin(), starts.end(), cell) - starts.begin() - 1;
    all[block].add(cell - starts[block], builder);
  }
  for (const auto& [name, ids] : patches) builder.group(name).patch.points = to_indices(ids, size);
  if (builder.cell_count(2) + builder.cell_count(3) == 0) require_cells(mesh);
  const int dimension = builder.cell_count(3) > 0 ? 3 : 2;
  for (const auto& [name, cells] : regions) {
    const Index total = builder.cell_count(dimension);
    for (const std::int64_t* cell = cells.data(); cell != cells.data() + cells.size(); ++cell) {
      if (*cell < 0 || *cell >= total) {
        throw InvalidInput(text("The region ", quote(name), " has the cell ", *cell,
                                ", but the mesh's cells go from 0 to ", total - 1, '.'));
      }
      builder.group(name).cells.push_back({dimension, static_cast<Index>(*cell)});
    }
  }
  validate(mesh.mesh);
  return {std::make_shared<SolverMesh>(builder.finish(fs::path(), MeshBuilder::Lower::Either))};
}

/// Where the nodes of a 2D or 3D cell lie in the reference cell, in the order of `Mesh.cells`.
Array<double> reference_nodes(const std::string& name, int listed) {
  const CellType type = type_called(name, listed);
  Points nodes = zero_points(listed);
  for (Index n = 0; type.element && n < count(type.order); ++n)
    nodes[type.order[n]] = type.element->nodes()[n];
  return from_points(nodes);
}

/// The cells of one kind, and their places in the mesh.
py::tuple cells_of_kind(const Mesh& mesh, Index kind) {
  const Element& element = *mesh.elements[kind];
  std::vector<Index> places;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.kinds[cell] == kind) places.push_back(cell);
  }
  const std::string name = cell_name(element);
  py::object cells;
  if (is_polytope(element.shape())) {
    py::list all;
    for (const Index cell : places) {
      py::list faces;
      for (int side = 0; element.shape() == Shape::Polyhedron && side < mesh.side_count(cell);
           ++side)
        faces.append(from_values<std::int64_t>(mesh.faces[mesh.cell_faces[cell][side]]));
      all.append(faces.empty() ? py::object(from_values<std::int64_t>(mesh.cells[cell]))
                               : py::object(faces));
    }
    cells = all;
  } else {
    const CellType type = named_type(name, count(element.nodes())).value();
    const std::vector<int> own = match_nodes(type.element->nodes(), element.nodes()).value();
    Array<std::int64_t> table({count(places), type.listed});
    std::int64_t* row = table.mutable_data();
    for (const Index cell : places) {
      for (int n = 0; n < type.listed; ++n) row[type.order[n]] = mesh.cells[cell][own[n]];
      row += type.listed;
    }
    cells = table;
  }
  return py::make_tuple(name, cells, from_values<std::int64_t>(places));
}

template <class Items, class Describe>
py::list listed(const Items& items, const Describe& describe) {
  py::list all;
  for (const auto& item : items) all.append(describe(item));
  return all;
}

py::list periodic_pairs(const MeshHandle& self) {
  return listed(self.mesh->periodic, [](const PeriodicPair& pair) {
    std::vector<Index> points;
    for (const auto& [a, b] : pair.points) points.insert(points.end(), {a, b});
    const Eigen::Matrix4d by_rows = pair.transform.matrix().transpose();
    return py::make_tuple(pair.first, pair.second, Array<double>({4, 4}, by_rows.data()),
                          from_values<std::int64_t>(points));
  });
}

/// Returns the points of the patches, and where an offset puts them.
py::tuple offset_patches(const MeshHandle& self, const std::vector<std::string>& names,
                         double angle, double offset) {
  const PickedPoints picked =
      released([&](Monitor*) { return PatchFinder(*self.mesh, angle).pick(names); });
  return py::make_tuple(from_values<std::int64_t>(picked.ids),
                        from_points(PatchShaping{offset}.apply(picked.own, picked.whole)));
}

/// Returns the segments and the triangles.
py::tuple simplices_among(const MeshHandle& self, const Array<std::int64_t>& array) {
  const std::vector<Index> ids = to_indices(array, count(self.mesh->points()));
  const Lists all = released(
      [&](Monitor*) { return PatchFinder(*self.mesh, kFeatureAngle).simplices_among(ids); });
  const auto of_size = [&](int size) {
    std::vector<Index> nodes;
    for (Index k = 0; k < all.size(); ++k) {
      if (count(all[k]) == size) nodes.insert(nodes.end(), all[k].begin(), all[k].end());
    }
    return from_values<std::int64_t>(nodes).reshape({count(nodes) / size, size});
  };
  return py::make_tuple(of_size(2), of_size(3));
}

}  // namespace

void bind_meshes(py::module_& module) {
  py::class_<MeshHandle>(module, "Mesh")
      .def(py::init(&from_arrays))
      .def("format", [](const MeshHandle& self) { return self.mesh->format; })
      .def("points", [](const MeshHandle& self) { return from_points(self.mesh->points()); })
      .def(
          "node_numbers",
          [](const MeshHandle& self) { return from_values<std::int64_t>(self.mesh->node_numbers); })
      .def("warnings", [](const MeshHandle& self) { return self.mesh->warnings; })
      .def("is_same",
           [](const MeshHandle& self, const MeshHandle& other) { return self.mesh == other.mesh; })
      .def("periodic", &periodic_pairs)
      .def("figures",
           [](const MeshHandle& self) {
             return Json::writeString(Json::StreamWriterBuilder(), file_figures(*self.mesh));
           })
      .def("cells",
           [](const MeshHandle& self) {
             py::list all;
             for (Index kind = 0; kind < count(self.mesh->mesh.elements); ++kind)
               all.append(cells_of_kind(self.mesh->mesh, kind));
             return all;
           })
      .def("patches",
           [](const MeshHandle& self) {
             return listed(self.mesh->patches, [](const Patch& patch) {
               return py::make_tuple(patch.name, type_name(patch.type),
                                     from_values<std::int64_t>(patch.points));
             });
           })
      .def("regions",
           [](const MeshHandle& self) {
             return listed(self.mesh->regions, [](const Region& region) {
               return py::make_tuple(region.name, from_values<std::int64_t>(region.cells));
             });
           })
      .def("patch_points",
           [](const MeshHandle& self, const std::vector<std::string>& names, double angle) {
             return from_values<std::int64_t>(
                 released([&](Monitor*) { return PatchFinder(*self.mesh, angle).points(names); }));
           })
      .def("offset_patches", &offset_patches)
      .def("simplices_among", &simplices_among)
      .def(py::pickle([](const MeshHandle& self) { return py::bytes(pack(*self.mesh)); },
                      [](const py::bytes& bytes) {
                        return MeshHandle{
                            std::make_shared<SolverMesh>(unpack(std::string_view(bytes)))};
                      }));

  module.def("reference_nodes", &reference_nodes);
  module.def("read", [](const std::string& path, const py::object& progress) {
    return MeshHandle{released(
        [&](Monitor*) { return std::make_shared<SolverMesh>(read_mesh(path)); }, progress)};
  });
}

}  // namespace rbfmesh::python
