// Points by the value of an array of ids.
#ifndef RBFMesh_IdTable_h
#define RBFMesh_IdTable_h

#include <limits>
#include <string>

#include "Filters/Data/Blocks.h"
#include "Formats/mesh/seams.h"

namespace rbfmesh::filters {

constexpr std::int64_t NoId = formats::kNoId;

/// The name of the blocks' global point ids; empty if no rank has any. Collective.
std::string GlobalIdsName(const Blocks& blocks, Communicator* ranks);

/// For each running point, its value in the array; NoId where a block has no such array of one
/// component, or the value is not a whole number. Empty if no block has one.
std::vector<std::int64_t> ReadIds(const Blocks& blocks, const std::string& name);

class IdTable {
 public:
  struct Entry {
    std::int64_t Id;
    Index Point;
  };

  /// Collective. The entries number `points`.
  IdTable(std::vector<Entry> entries, const Points& points, Communicator* ranks);

  /// Whether each id stands for one place on all ranks. Ids that start again in each block or piece
  /// do not.
  bool IsGlobal() const { return this->Global; }
  Span<Entry> Find(std::int64_t id) const;

 private:
  std::vector<Entry> Entries;
  bool Global = true;
};

}  // namespace rbfmesh::filters

#endif
