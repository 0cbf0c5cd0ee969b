#include "Formats/io/array_tree.h"

#include "Core/support/error.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {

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

}  // namespace rbfmesh::formats
