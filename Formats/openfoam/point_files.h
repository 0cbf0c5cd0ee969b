// The `points` files of a case at one time, ready to be written with other coordinates.
#pragma once

#include "Formats/openfoam/case_layout.h"
#include "Formats/openfoam/foam_file.h"

namespace rbfmesh::formats {

/// A point of the mesh has a record in each file that holds it.
class PointFiles {
 public:
  PointFiles() {
    nodes_.rewrite = [](const NodeEdit& node) { return rewrite_coordinates(node, 3); };
  }

  /// Appends the records of a file, and returns how many it has. Throws ReadError.
  Index add(const MeshFile& file);
  /// Forgets the files from the one whose first record this is.
  void drop_from(Index record);

  const std::vector<NodeRecord>& records() const { return nodes_.records; }
  /// One for each file on disk.
  const std::vector<MeshFile>& files() const { return places_; }
  /// The mesh's point for each record, which the reader sets.
  std::vector<Index> point_of_record;

  /// `points`, with those that the files hold in the place of theirs.
  Points positions(Points points) const;

  /// Where a file is written; empty to leave it out.
  using Target = std::function<fs::path(const MeshFile&)>;
  /// Stages the files with the mesh's `points`, of which those that are `unmoved` keep their
  /// digits. Adds the files to `written`, and returns the points as they will be read.
  Points stage(const Points& unmoved, const Points& points, const Target& target,
               Transaction& transaction, std::vector<fs::path>& written) const;

 private:
  InputFiles files_;
  std::vector<MeshFile> places_;
  std::vector<std::vector<FoamBlock>> blocks_;  // of each file, if it is collated
  std::vector<Index> first_records_;
  NodeRecords nodes_;
};

}  // namespace rbfmesh::formats
