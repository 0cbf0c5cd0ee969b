// Where each node's coordinates stand in the files, and the edits that move them.
#pragma once

#include <deque>
#include <functional>

#include "Formats/io/edits.h"
#include "Formats/io/scanner.h"
#include "Formats/mesh/frame.h"

namespace rbfmesh::formats {

/// Views of their content stay valid as more are added.
using InputFiles = std::deque<InputFile>;

struct NodeRecord {
  Vec3 local;  ///< The coordinates as they stand in the file.
  std::size_t offset = 0;
  Index file = 0;
  Index frame = kNone;  ///< kNone for global axes.
  int style = 0;        ///< For the format's own use.
};

/// The next `axes` numbers: binary ones of 4 or 8 `bytes`, or words if that is 0.
NodeRecord read_coordinates(Scanner& in, int axes, int bytes, bool swapped);
/// Rewrites a record that read_coordinates() has made.
Vec3 rewrite_coordinates(const NodeEdit& node, int axes);

struct NodeRecords {
  /// One for each point. Points may share a place in a file, as the instances of a part do.
  std::vector<NodeRecord> records;
  std::vector<Frame> frames;
  std::function<Vec3(const NodeEdit&)> rewrite;

  Vec3 position(Index point) const;
  Points positions() const;

  struct Moved {
    std::vector<std::vector<Edit>> edits;  ///< For each file.
    std::vector<EditLog> logs;             ///< They keep the texts.
    Points points;                         ///< As they will be read.
  };
  /// Throws WriteError if points that share a place move apart.
  Moved move_to(const InputFiles& files, const Points& points) const;
};

/// Sets z to 0, for a file with two coordinates. Throws WriteError if that is more than rounding.
void flatten(Points& points);

}  // namespace rbfmesh::formats
