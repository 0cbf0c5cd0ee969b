// Lets one writer at a time into a folder, among threads and processes.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "Formats/io/descriptor.h"

namespace rbfmesh::formats {

namespace fs = std::filesystem;

/// How the names of a writer's own files begin.
constexpr std::string_view kHiddenPrefix = ".rbfmesh-";

/// The lock is a file, since NFS does not share the lock of a folder between hosts.
class FolderLock {
 public:
  /// Makes the folder if it is missing, and waits its turn. Throws WriteError or Cancelled.
  explicit FolderLock(fs::path folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  /// Also removes the folders that it made, if they are still empty.
  ~FolderLock() { release(); }

  /// False on a file system that has no locks, where other writers may be at work.
  bool is_exclusive() const { return is_exclusive_; }

 private:
  void make(const fs::path& folder);
  bool try_to_take();
  void release();

  fs::path folder_, path_;
  std::vector<fs::path> new_folders_;
  std::optional<Descriptor> file_;
  int misses_ = 0;
  bool is_held_ = false, is_exclusive_ = false;
};

}  // namespace rbfmesh::formats
