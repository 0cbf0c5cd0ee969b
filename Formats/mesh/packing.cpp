#include "Formats/mesh/packing.h"

#include <cstring>

#include "Formats/error.h"
#include "Formats/formats.h"
#include "Formats/io/transaction.h"
#include "Formats/mesh/cell_type.h"

namespace rbfmesh::formats {
namespace {

constexpr std::uint32_t kPackingVersion = 2;  // the first had no joints

class FileReadAgain : public Source {
 public:
  Written write(const SolverMesh& rest, const Points& points, const Output& output) const override {
    const char* need = "a pickled mesh needs the file that it was read from";
    try {
      const SolverMesh file = read_mesh(rest.path);
      if (file.points() == rest.points() && file.mesh.cells == rest.mesh.cells)
        return file.source->write(file, points, output);
    } catch (const ReadError& error) {
      cannot_write(output.path, text(need, ". ", error.what()));
    }
    cannot_write(output.path, text(need, ", which holds another mesh now."));
  }
};

/// Goes through a mesh's members to pack them or to unpack them, so that both are written once.
class Archive {
 public:
  Archive() = default;
  explicit Archive(std::string_view bytes) : left_(bytes) {}

  std::string take() { return std::move(packed_); }

  template <class... Members>
  void operator()(Members&... members) {
    (visit(members), ...);
  }

 private:
  [[noreturn]] static void refuse() {
    throw InvalidInput("The pickled mesh is damaged, or from another release of RBFMesh.");
  }

  void bytes(void* data, std::size_t size) {
    if (!left_) {
      packed_.append(static_cast<const char*>(data), size);
      return;
    }
    if (size > left_->size()) refuse();
    if (size > 0) std::memcpy(data, left_->data(), size);
    left_->remove_prefix(size);
  }

  template <class List>
  void visit_size(List& list) {
    std::uint64_t size = list.size();
    visit(size);
    if (left_ && size > left_->size()) refuse();
    list.resize(size);
  }

  template <class T, class = std::enable_if_t<std::is_scalar_v<T>>>
  void visit(T& value) {
    bytes(&value, sizeof(T));
  }
  template <class T>
  void visit(std::vector<T>& list) {
    visit_size(list);
    for (T& item : list) visit(item);
  }
  void visit(std::string& word) {
    visit_size(word);
    bytes(word.data(), word.size());
  }
  void visit(Vec3& point) { bytes(point.data(), sizeof(Vec3)); }
  void visit(std::pair<Index, Index>& pair) { (*this)(pair.first, pair.second); }
  void visit(Lists& lists) { (*this)(lists.offsets, lists.values); }
  void visit(Patch& p) { (*this)(p.name, p.type, p.number, p.points, p.faces, p.groups); }
  void visit(Region& region) { (*this)(region.name, region.number, region.cells); }
  /// One that is positive if it is there.
  void visit(std::optional<double>& value) {
    double number = value.value_or(0);
    visit(number);
    if (number > 0) value = number;
  }
  void visit(Joint& j) { (*this)(j.kind, j.name, j.first, j.second, j.tolerance); }
  void visit(PeriodicPair& pair) {
    (*this)(pair.first, pair.second, pair.points);
    bytes(pair.transform.data(), 16 * sizeof(double));
  }

  void visit(Mesh& mesh) {
    (*this)(mesh.points, mesh.cells, mesh.kinds, mesh.faces, mesh.cell_faces, mesh.regions);
    visit_size(mesh.elements);
    for (Index kind = 0; kind < count(mesh.elements); ++kind) {
      Element::Pointer& element = mesh.elements[kind];
      Shape shape = element ? element->shape() : Shape::Triangle;
      Points nodes = element ? element->nodes() : Points();
      (*this)(shape, nodes);
      if (!element) element = restored(shape, nodes, kind, mesh);
    }
  }

  /// Puts the nodes of the cells of that kind in the element's order.
  static Element::Pointer restored(Shape shape, const Points& nodes, Index kind, Mesh& mesh) {
    if (is_polytope(shape)) return Element::linear(shape);
    const std::optional<CellType> type = type_with_nodes(shape, nodes);
    if (!type) refuse();
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (mesh.kinds[cell] != kind) continue;
      const std::vector<Index> listed(mesh.cells[cell].begin(), mesh.cells[cell].end());
      for (Index k = 0; k < count(listed); ++k)
        mesh.cells.values[mesh.cells.offsets[cell] + k] = listed[type->order[k]];
    }
    return type->element;
  }

  void visit(SolverMesh& m) {
    std::uint32_t version = kPackingVersion;
    visit(version);
    if (version < 1 || version > kPackingVersion) refuse();
    std::string path = m.path.native();
    std::uint8_t has_source = m.source != nullptr;
    (*this)(m.format, path, has_source, m.mesh, m.node_numbers, m.cell_numbers, m.shells, m.beams,
            m.first_copies, m.patches, m.regions, m.periodic, m.warnings);
    visit(m.has_mirrored_parts);
    (*this)(m.limits.non_orthogonality, m.limits.skewness);
    if (version > 1) {
      (*this)(m.joints, m.free_nodes);
      for (Region& region : m.regions) (*this)(region.rotates, region.is_selection);
    }
    m.path = path;
    if (has_source) m.source = std::make_shared<FileReadAgain>();
  }

  std::string packed_;
  std::optional<std::string_view> left_;  // to unpack
};

}  // namespace

std::string pack(const SolverMesh& mesh) {
  SolverMesh copy = mesh;
  Archive archive;
  archive(copy);
  return archive.take();
}

SolverMesh unpack(std::string_view bytes) {
  SolverMesh mesh;
  Archive archive(bytes);
  archive(mesh);
  return mesh;
}

}  // namespace rbfmesh::formats
