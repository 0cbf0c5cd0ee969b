#include "Formats/exodus/netcdf_file.h"

#include <netcdf.h>

#include "Formats/io/input_file.h"

namespace rbfmesh::formats {
namespace {

using Name = std::array<char, NC_MAX_NAME + 1>;

void check(int status) {
  if (status != NC_NOERR) throw Error(text("the netCDF library says: ", nc_strerror(status), '.'));
}

/// Reads a file, and counts every byte that it declares: the library reads zeros past the end of a
/// classic file that is cut short.
class Loader {
 public:
  Loader(int file, std::uint64_t most) : file_(file), budget_(most) {}

  ArrayNode load(bool (*wanted)(std::string_view)) {
    ArrayNode root;
    int dimensions = 0, variables = 0, attributes = 0;
    check(nc_inq(file_, &dimensions, &variables, &attributes, nullptr));
    for (int dimension = 0; dimension < dimensions; ++dimension) {
      Name name{};
      std::size_t length = 0;
      check(nc_inq_dim(file_, dimension, name.data(), &length));
      root.children.push_back(named(name, 8));
      root.children.back().integers = {static_cast<std::int64_t>(length)};
    }
    text_attributes(NC_GLOBAL, attributes);
    for (int variable = 0; variable < variables; ++variable) {
      Name name{};
      nc_type type = NC_NAT;
      int rank = 0;
      std::array<int, NC_MAX_VAR_DIMS> axes{};
      check(nc_inq_var(file_, variable, name.data(), &type, &rank, axes.data(), &attributes));
      ArrayNode node = named(name, 28 + 4 * rank);
      node.children = text_attributes(variable, attributes);
      for (int k = 0; k < rank; ++k) {
        std::size_t length = 0;
        check(nc_inq_dimlen(file_, axes[k], &length));
        node.shape.push_back(static_cast<std::int64_t>(length));
      }
      const std::size_t size = budget_.take(node.name, node.shape, bytes_of(type));
      if (!wanted(node.name) || size == 0) continue;
      read_values(variable, type, size, node);
      root.children.push_back(std::move(node));
    }
    return root;
  }

 private:
  /// `more` is what the header has for it besides its name.
  ArrayNode named(const Name& name, std::int64_t more) {
    ArrayNode node;
    node.name = name.data();
    budget_.take(node.name, {(count(node.name) + 3) / 4 * 4 + more}, 1);
    return node;
  }

  std::size_t bytes_of(nc_type type) const {
    std::size_t bytes = 0;
    check(nc_inq_type(file_, type, nullptr, &bytes));
    return bytes;
  }

  std::vector<ArrayNode> text_attributes(int variable, int attributes) {
    std::vector<ArrayNode> found;
    for (int k = 0; k < attributes; ++k) {
      Name name{};
      nc_type type = NC_NAT;
      std::size_t length = 0;
      check(nc_inq_attname(file_, variable, k, name.data()));
      check(nc_inq_att(file_, variable, name.data(), &type, &length));
      ArrayNode node = named(name, 12);
      node.text.resize(
          budget_.take(node.name, {static_cast<std::int64_t>(length)}, bytes_of(type)));
      if (type != NC_CHAR) continue;
      check(nc_get_att_text(file_, variable, name.data(), node.text.data()));
      found.push_back(std::move(node));
    }
    return found;
  }

  void read_values(int variable, nc_type type, std::size_t size, ArrayNode& node) const {
    if (type == NC_CHAR) {
      node.text.resize(size);
      check(nc_get_var_text(file_, variable, node.text.data()));
    } else if (type == NC_FLOAT || type == NC_DOUBLE) {
      node.single = type == NC_FLOAT;
      node.reals.resize(size);
      check(nc_get_var_double(file_, variable, node.reals.data()));
    } else {
      static_assert(sizeof(long long) == sizeof(std::int64_t));
      node.integers.resize(size);
      check(
          nc_get_var_longlong(file_, variable, reinterpret_cast<long long*>(node.integers.data())));
    }
  }

  int file_;
  ArrayBudget budget_;
};

}  // namespace

ArrayNode load_netcdf(const fs::path& path, std::uint64_t file_bytes,
                      bool (*wanted)(std::string_view)) {
  int file = 0, format = 0;
  check(nc_open(path.c_str(), NC_NOWRITE, &file));
  check(nc_inq_format(file, &format));
  const bool compressible = format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC;
  return Loader(file, compressible ? expansion_limit(file_bytes) : file_bytes).load(wanted);
}

void store_netcdf(const fs::path& path, const std::vector<ArrayNode>& variables) {
  int file = 0;
  check(nc_open(path.c_str(), NC_WRITE, &file));
  for (const ArrayNode& variable : variables) {
    int number = 0;
    check(nc_inq_varid(file, variable.name.c_str(), &number));
    check(nc_put_var_double(file, number, variable.reals.data()));
  }
  check(nc_close(file));
}

}  // namespace rbfmesh::formats
