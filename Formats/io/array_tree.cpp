#include "Formats/io/array_tree.h"

#include <fcntl.h>

#include "Formats/io/isolated.h"
#include "Formats/io/node_records.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

template <class Values>
void pack_values(const Values& values, std::string& bytes) {
  append_bytes<std::uint64_t>(values.size(), false, bytes);
  if (!values.empty())
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(values[0]));
}

void pack(const ArrayNode& node, std::string& bytes) {
  pack_values(std::vector<std::int64_t>{node.single, node.external, count(node.children)}, bytes);
  for (const auto* values : {&node.name, &node.label, &node.text}) pack_values(*values, bytes);
  for (const auto* values : {&node.shape, &node.integers}) pack_values(*values, bytes);
  pack_values(node.reals, bytes);
  for (const ArrayNode& child : node.children) pack(child, bytes);
}

/// The sizes are checked, since a library may have damaged the memory of the child that sent them.
template <class Values>
void unpack_values(std::string_view& bytes, Values& values) {
  constexpr std::size_t kHead = sizeof(std::uint64_t), kEach = sizeof(values[0]);
  if (bytes.size() < kHead ||
      from_bytes<std::uint64_t>(bytes.data(), false) > (bytes.size() - kHead) / kEach)
    throw IsolatedFailure("it is damaged.");
  values.resize(from_bytes<std::uint64_t>(bytes.data(), false));
  if (!values.empty()) std::memcpy(values.data(), bytes.data() + kHead, values.size() * kEach);
  bytes.remove_prefix(kHead + values.size() * kEach);
}

ArrayNode unpack(std::string_view& bytes) {
  ArrayNode node;
  std::vector<std::int64_t> head;
  unpack_values(bytes, head);
  head.resize(3);
  node.single = head[0] != 0;
  node.external = head[1] != 0;
  for (auto* values : {&node.name, &node.label, &node.text}) unpack_values(bytes, *values);
  for (auto* values : {&node.shape, &node.integers}) unpack_values(bytes, *values);
  unpack_values(bytes, node.reals);
  while (count(node.children) < head[2]) node.children.push_back(unpack(bytes));
  return node;
}

int open_regular(const fs::path& path) {
  require_regular_file(path);
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) refuse(path, text("it cannot be read: ", std::strerror(errno), '.'));
  return descriptor;
}

}  // namespace

const ArrayNode& ArrayNode::operator[](std::string_view child) const {
  static const ArrayNode none;
  for (const ArrayNode& node : children) {
    if (node.name == child) return node;
  }
  return none;
}

std::vector<const ArrayNode*> ArrayNode::labelled(std::string_view wanted) const {
  std::vector<const ArrayNode*> found;
  for (const ArrayNode& node : children) {
    if (node.label == wanted) found.push_back(&node);
  }
  return found;
}

std::size_t ArrayBudget::take(const std::string& name, const std::vector<std::int64_t>& shape,
                              std::size_t bytes_each) {
  double values = 1;
  for (const std::int64_t length : shape)
    values *= static_cast<double>(static_cast<std::uint64_t>(length));
  if (!(values * static_cast<double>(bytes_each) <= static_cast<double>(left_))) {
    throw Error(text("the array ", quote(name), " declares ", values,
                     " values, more than the file ",
                     "could hold. It is cut short, or the count is wrong."));
  }
  left_ -= static_cast<std::size_t>(values) * bytes_each;
  return static_cast<std::size_t>(values);
}

LibraryFile::LibraryFile(const fs::path& path) : path_(path), file_(open_regular(path)) {
  fstat(file_.get(), &status_);
}

ArrayNode LibraryFile::read(const std::function<ArrayNode(std::uint64_t)>& load) const {
  try {
    const std::string packed = run_isolated(status_.st_size, [&] {
      std::string bytes;
      pack(load(status_.st_size), bytes);
      return bytes;
    });
    std::string_view left = packed;
    return unpack(left);
  } catch (const IsolatedFailure& failure) {
    refuse(path_, printable(failure.what()));
  }
}

Written LibraryFile::write(const SolverMesh& rest, const Points& points,
                           const fs::path& output) const {
  Written written{points, {}, {}};
  if (axes == 2) flatten(written.points);
  if (round) round(written.points);
  struct stat now {};
  fstat(file_.get(), &now);
  if (now.st_size != status_.st_size || now.st_mtim.tv_sec != status_.st_mtim.tv_sec ||
      now.st_mtim.tv_nsec != status_.st_mtim.tv_nsec)
    cannot_write(output, text(name_of(path_), " has changed since it was read. Read it again."));
  const fs::path target = located(output);
  Transaction transaction(target.parent_path());
  const fs::path copy = transaction.copy(file_.get(), target);
  try {
    if (written.points != rest.points()) {
      run_isolated(status_.st_size, [&] {
        store(copy, rest.points(), written.points);
        return std::string();
      });
    }
  } catch (const IsolatedFailure& failure) {
    cannot_write(output, printable(failure.what()));
  }
  written.files = transaction.commit();
  return written;
}

}  // namespace rbfmesh::formats
