#include "Formats/cgns/cgns_file.h"

#include <cgns_io.h>
#include <cgnslib.h>

#include <cmath>
#include <set>

#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

constexpr int kDeepestNode = 10;

void check_cgns(int status) {
  if (status == 0) return;
  std::array<char, CGIO_MAX_ERROR_LENGTH + 1> message{};
  cgio_error_message(message.data());
  throw Error(text("the CGNS library says: ", trim(message.data()),
                   ends_with(trim(message.data()), ".") ? "" : "."));
}

/// The label, the name or the data type of a node.
std::string word_of(int (*get)(int, double, char*), int file, double id) {
  std::array<char, 2 * CGIO_MAX_NAME_LENGTH> word{};
  check_cgns(get(file, id, word.data()));
  return word.data();
}

std::vector<std::int64_t> shape_of(int file, double id) {
  int rank = 0;
  std::array<cgsize_t, CGIO_MAX_DIMENSIONS> lengths{};
  check_cgns(cgio_get_dimensions(file, id, &rank, lengths.data()));
  return {lengths.begin(), lengths.begin() + std::clamp(rank, 0, CGIO_MAX_DIMENSIONS)};
}

class CgnsLoader {
 public:
  CgnsLoader(int file, std::uint64_t most) : file_(file), budget_(most) {}

  void load_children(double id, int depth, ArrayNode& parent) {
    static const std::set<std::string> wanted{"CGNSLibraryVersion_t",
                                              "CGNSBase_t",
                                              "Zone_t",
                                              "ZoneType_t",
                                              "GridCoordinates_t",
                                              "DataArray_t",
                                              "Elements_t",
                                              "IndexRange_t",
                                              "IndexArray_t",
                                              "ZoneBC_t",
                                              "BC_t",
                                              "GridLocation_t",
                                              "FamilyName_t",
                                              "Family_t",
                                              "FamilyBC_t",
                                              "ZoneGridConnectivity_t",
                                              "GridConnectivity_t",
                                              "GridConnectivity1to1_t",
                                              "GridConnectivityProperty_t",
                                              "Periodic_t",
                                              "DimensionalUnits_t"};
    int children = 0;
    check_cgns(cgio_number_children(file_, id, &children));
    std::vector<double> ids(budget_.take(parent.name, {children}, 64));
    if (children > 0) check_cgns(cgio_children_ids(file_, id, 1, children, &children, ids.data()));
    for (const double child : ids) {
      ArrayNode node;
      node.name = word_of(cgio_get_name, file_, child);
      int link = 0, file_name = 0;
      check_cgns(cgio_is_link(file_, child, &link));
      if (link > 0) check_cgns(cgio_link_size(file_, child, &file_name, &link));
      node.external = parent.external || file_name > 0;
      std::array<char, 2 * CGIO_MAX_LABEL_LENGTH> label{};
      const int status = cgio_get_label(file_, child, label.data());
      if (file_name == 0) check_cgns(status);
      node.label = label.data();
      if (wanted.count(node.label) > 0 && depth < kDeepestNode &&
          !starts_with(node.name, "Parent")) {
        read_values(child, node);
        load_children(child, depth + 1, node);
      } else if (file_name > 0) {
        node.label = "Link";
      } else {
        continue;
      }
      parent.children.push_back(std::move(node));
    }
  }

 private:
  template <class Stored>
  std::vector<Stored> values(double id, const ArrayNode& node) {
    std::vector<Stored> stored;
    resize_large(stored, budget_.take(node.name, node.shape, sizeof(Stored)));
    if (stored.empty()) return stored;
#if CGNS_VERSION < 4100  // its typed call refuses ADF files, and 4.1 has no other
    check_cgns(cgio_read_all_data(file_, id, stored.data()));
#else
    const std::string type = word_of(cgio_get_data_type, file_, id);
    check_cgns(cgio_read_all_data_type(file_, id, type.c_str(), stored.data()));
#endif
    return stored;
  }

  void read_values(double id, ArrayNode& node) {
    const std::string type = word_of(cgio_get_data_type, file_, id);
    node.shape = shape_of(file_, id);
    if (node.shape.empty()) return;
    const auto convert = [](const auto& from, auto& to) {
      reserve_more(to, from.size());
      to.assign(from.begin(), from.end());
    };
    if (type == "I4") convert(values<std::int32_t>(id, node), node.integers);
    if (type == "I8") node.integers = values<std::int64_t>(id, node);
    if (type == "R4") convert(values<float>(id, node), node.reals);
    if (type == "R8") node.reals = values<double>(id, node);
    if (type == "C1") convert(values<char>(id, node), node.text);
  }

  int file_;
  ArrayBudget budget_;
};

}  // namespace

ArrayNode load_cgns(const fs::path& path, std::uint64_t file_bytes) {
  int file = 0;
  double root_id = 0;
  check_cgns(cgio_open_file(path.c_str(), CGIO_MODE_READ, CGIO_FILE_NONE, &file));
  check_cgns(cgio_get_root_id(file, &root_id));
  ArrayNode root;
  CgnsLoader(file, expansion_limit(file_bytes)).load_children(root_id, 0, root);
  return root;
}

void store_cgns(const fs::path& path, const std::vector<ArrayNode>& arrays) {
  int file = 0;
  double root = 0;
  check_cgns(cgio_open_file(path.c_str(), CGIO_MODE_MODIFY, CGIO_FILE_NONE, &file));
  check_cgns(cgio_get_root_id(file, &root));
  for (const ArrayNode& array : arrays) {
    double id = 0;
    check_cgns(cgio_get_node_id(file, root, array.name.c_str(), &id));
    if (word_of(cgio_get_data_type, file, id) == "R4") {
      if (std::all_of(array.reals.begin(), array.reals.end(), [](double x) {
            return std::abs(x) <= std::numeric_limits<float>::max() && to_single(x) == x;
          })) {
        check_cgns(cgio_write_all_data(
            file, id, std::vector<float>(array.reals.begin(), array.reals.end()).data()));
        continue;
      }
      const std::vector<std::int64_t> shape = shape_of(file, id);
      const std::vector<cgsize_t> lengths(shape.begin(), shape.end());
      check_cgns(cgio_set_dimensions(file, id, "R8", count(lengths), lengths.data()));
    }
    check_cgns(cgio_write_all_data(file, id, array.reals.data()));
  }
  check_cgns(cgio_close_file(file));
}

}  // namespace rbfmesh::formats
