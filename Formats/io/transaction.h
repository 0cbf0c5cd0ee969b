// Writes several files, all or none.
#pragma once

#include <functional>
#include <string_view>

#include "Formats/io/folder_lock.h"
#include "Formats/io/paths.h"

namespace rbfmesh::formats {

/// How an error ends that `overwrite` would have spared.
constexpr const char* kOverwriteRemedy = "Choose another name, or set Overwrite (--overwrite).";

/// Which files may be replaced.
struct Permission {
  /// Without it, no file is replaced that is read-only or among the `inputs`.
  bool overwrite = false;
  std::vector<fs::path> inputs{};  ///< What the job has read beside its mesh; files or folders.

  /// Throws WriteError.
  void require(const fs::path& target) const;
};

/// Files are first written in a hidden folder, and commit() renames them all into place. Without
/// that, the destructor leaves the disk as it was. Nothing is written outside the folder, not even
/// through a link. All failures throw WriteError.
///
/// It has the folder to itself until then, so what it has seen there still holds. What a killed
/// writer has left is removed by the next, or put in place if the renaming had begun.
class Transaction {
 public:
  /// Makes the folder if it is missing.
  explicit Transaction(const fs::path& folder, Permission permission = {});
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction() { close(); }

  bool overwrites() const { return permission_.overwrite; }

  void add_folder(const fs::path& folder);
  /// Returns the hidden file, which may still be changed. A later write takes an earlier's place.
  fs::path write(const fs::path& target, std::string_view content);
  /// The same, with the parts that `produce` passes to its argument.
  using Take = std::function<void(std::string_view)>;
  fs::path write(const fs::path& target, const std::function<void(const Take&)>& produce);
  /// The same, with the whole of the open file `descriptor`.
  fs::path copy(int descriptor, const fs::path& target);
  void copy(const fs::path& from, const fs::path& target);
  void link(const fs::path& to, const fs::path& target);
  /// A file, or a folder with all that it holds.
  void remove(const fs::path& target);

  /// Returns the files written.
  std::vector<fs::path> commit();

 private:
  /// From the folder.
  fs::path relative(const fs::path& target) const;
  fs::path stage(const fs::path& target);
  void recover(const fs::path& hidden) const;
  void close();

  fs::path folder_, hidden_;
  Permission permission_;
  std::optional<FolderLock> lock_;
  std::vector<fs::path> added_, removed_;  // from the folder, in order
};

}  // namespace rbfmesh::formats
