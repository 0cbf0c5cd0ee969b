#include "Formats/exodus/netcdf_file.h"

#include <netcdf.h>

#include <fstream>

#include "Formats/io/input_file.h"

namespace rbfmesh::formats {
namespace {

using Name = std::array<char, NC_MAX_NAME + 1>;

/// How much of a classic file is read or written at a time.
constexpr std::size_t kTransferSize = 1U << 20U;

void check_netcdf(int status) {
  if (status != NC_NOERR) throw Error(text("the netCDF library says: ", nc_strerror(status), '.'));
}

/// The header of a classic file, for where its variables lie. The library does not tell, and reads
/// zeros past the end of a file that is cut short.
class ClassicHeader {
 public:
  explicit ClassicHeader(const fs::path& path) : in_(path, std::ios::binary) {}

  /// The library must have accepted the header.
  std::vector<std::uint64_t> variable_offsets() {
    const std::uint64_t version = number(4) & 0xFFU;
    count_bytes_ = version == 5 ? 8 : 4;
    number(count_bytes_);  // of records
    for (std::uint64_t left = list(); left > 0 && in_; --left) {
      skip_values(1);
      number(count_bytes_);
    }
    skip_attributes();
    std::vector<std::uint64_t> offsets;
    for (std::uint64_t left = list(); left > 0 && in_; --left) {
      skip_values(1);
      skip_values(count_bytes_);
      skip_attributes();
      number(4);
      number(count_bytes_);
      offsets.push_back(number(version == 1 ? 4 : 8));
    }
    return offsets;
  }

 private:
  std::uint64_t number(int bytes) {
    std::uint64_t value = 0;
    for (int k = 0; k < bytes; ++k) value = value << 8U | static_cast<unsigned char>(in_.get());
    return value;
  }
  std::uint64_t list() {
    number(4);
    return number(count_bytes_);
  }
  void skip_values(std::uint64_t bytes_each) {
    in_.seekg(static_cast<std::streamoff>((number(count_bytes_) * bytes_each + 3) / 4 * 4),
              std::ios::cur);
  }
  void skip_attributes() {
    constexpr std::array kBytesOfType{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    for (std::uint64_t left = list(); left > 0 && in_; --left) {
      skip_values(1);
      skip_values(kBytesOfType.at(number(4)));
    }
  }

  std::ifstream in_;
  int count_bytes_ = 4;
};

class NetcdfLoader {
 public:
  /// `offsets` are those of a classic file's variables.
  NetcdfLoader(int file, std::uint64_t file_bytes, std::vector<std::uint64_t> offsets)
      : file_(file),
        file_bytes_(file_bytes),
        offsets_(std::move(offsets)),
        budget_(expansion_limit(file_bytes)) {}

  ArrayNode load(bool (*wanted)(std::string_view)) {
    ArrayNode root;
    int dimensions = 0, variables = 0, attributes = 0;
    check_netcdf(nc_inq(file_, &dimensions, &variables, &attributes, nullptr));
    for (int dimension = 0; dimension < dimensions; ++dimension) {
      Name name{};
      std::size_t length = 0;
      check_netcdf(nc_inq_dim(file_, dimension, name.data(), &length));
      root.children.push_back(named(name));
      root.children.back().integers = {static_cast<std::int64_t>(length)};
    }
    for (int variable = 0; variable < variables; ++variable) {
      Name name{};
      nc_type type = NC_NAT;
      int rank = 0;
      std::array<int, NC_MAX_VAR_DIMS> axes{};
      check_netcdf(
          nc_inq_var(file_, variable, name.data(), &type, &rank, axes.data(), &attributes));
      ArrayNode node = named(name);
      node.children = text_attributes(variable, attributes);
      for (int k = 0; k < rank; ++k) {
        std::size_t length = 0;
        check_netcdf(nc_inq_dimlen(file_, axes[k], &length));
        node.shape.push_back(static_cast<std::int64_t>(length));
      }
      if (!wanted(node.name)) continue;
      if (variable < count(offsets_)) {
        ArrayBudget(file_bytes_ - std::min(file_bytes_, offsets_[variable]))
            .take(node.name, node.shape, bytes_of(type));
      }
      const std::size_t size = budget_.take(node.name, node.shape, bytes_of(type));
      if (size == 0) continue;
      read_values(variable, type, size, node);
      root.children.push_back(std::move(node));
    }
    return root;
  }

 private:
  static ArrayNode named(const Name& name) {
    ArrayNode node;
    node.name = name.data();
    return node;
  }

  std::size_t bytes_of(nc_type type) const {
    std::size_t bytes = 0;
    check_netcdf(nc_inq_type(file_, type, nullptr, &bytes));
    return bytes;
  }

  std::vector<ArrayNode> text_attributes(int variable, int attributes) {
    std::vector<ArrayNode> found;
    for (int k = 0; k < attributes; ++k) {
      Name name{};
      nc_type type = NC_NAT;
      std::size_t length = 0;
      check_netcdf(nc_inq_attname(file_, variable, k, name.data()));
      check_netcdf(nc_inq_att(file_, variable, name.data(), &type, &length));
      ArrayNode node = named(name);
      node.text.resize(
          budget_.take(node.name, {static_cast<std::int64_t>(length)}, bytes_of(type)));
      if (type != NC_CHAR) continue;
      check_netcdf(nc_get_att_text(file_, variable, name.data(), node.text.data()));
      found.push_back(std::move(node));
    }
    return found;
  }

  void read_values(int variable, nc_type type, std::size_t size, ArrayNode& node) const {
    if (type == NC_CHAR) {
      node.text.resize(size);
      check_netcdf(nc_get_var_text(file_, variable, node.text.data()));
    } else if (type == NC_FLOAT || type == NC_DOUBLE) {
      node.single = type == NC_FLOAT;
      resize_large(node.reals, size);
      check_netcdf(nc_get_var_double(file_, variable, node.reals.data()));
    } else {
      static_assert(sizeof(long long) == sizeof(std::int64_t));
      resize_large(node.integers, size);
      check_netcdf(
          nc_get_var_longlong(file_, variable, reinterpret_cast<long long*>(node.integers.data())));
    }
  }

  int file_;
  std::uint64_t file_bytes_;
  std::vector<std::uint64_t> offsets_;
  ArrayBudget budget_;
};

}  // namespace

ArrayNode load_netcdf(const fs::path& path, std::uint64_t file_bytes,
                      bool (*wanted)(std::string_view)) {
  int file = 0, format = 0;
  std::size_t chunk = kTransferSize;
  check_netcdf(nc__open(path.c_str(), NC_NOWRITE, &chunk, &file));
  check_netcdf(nc_inq_format(file, &format));
  const bool is_hdf5 = format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC;
  return NetcdfLoader(
             file, file_bytes,
             is_hdf5 ? std::vector<std::uint64_t>() : ClassicHeader(path).variable_offsets())
      .load(wanted);
}

void store_netcdf(const fs::path& path, const std::vector<ArrayNode>& variables) {
  int file = 0;
  std::size_t chunk = kTransferSize;
  check_netcdf(nc__open(path.c_str(), NC_WRITE, &chunk, &file));
  for (const ArrayNode& variable : variables) {
    int number = 0;
    check_netcdf(nc_inq_varid(file, variable.name.c_str(), &number));
    check_netcdf(nc_put_var_double(file, number, variable.reals.data()));
  }
  check_netcdf(nc_close(file));
}

}  // namespace rbfmesh::formats
