// Writes several files, all or none.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

namespace rbfmesh::formats {

namespace fs = std::filesystem;

/// Whether `path` is `folder` or lies below it, going by the names alone.
bool is_within(const fs::path& path, const fs::path& folder);

/// An absolute path with the links among its folders resolved. Its last name stays as it is.
fs::path located(const fs::path& path);

/// Throws WriteError: "PATH cannot be written: CAUSE".
[[noreturn]] void cannot_write(const fs::path& path, const std::string& cause);

/// Each file is first written beside its place under a hidden name, and commit() renames them all.
/// Without that, the destructor leaves the disk as it was. Nothing is written outside the folder,
/// not even through a link. All failures throw WriteError.
class Transaction {
 public:
  /// Makes the folder if it is missing.
  explicit Transaction(const fs::path& folder);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void add_folder(const fs::path& folder);
  /// Returns the hidden file, which may still be changed.
  fs::path write(const fs::path& target, std::string_view content);
  /// The same, with the parts that `produce` passes to its argument.
  using Take = std::function<void(std::string_view)>;
  fs::path write(const fs::path& target, const std::function<void(const Take&)>& produce);
  /// The same, with the whole of the open file `descriptor`.
  fs::path copy(int descriptor, const fs::path& target);
  void copy(const fs::path& from, const fs::path& target);
  void link(const fs::path& to, const fs::path& target);
  void remove(const fs::path& target);

  /// Returns the files written.
  std::vector<fs::path> commit();

 private:
  struct Entry {
    fs::path target;
    fs::path staged;  // empty for a removal
    fs::path backup;  // of what the target was
  };

  fs::path stage(const fs::path& target);
  void undo(std::size_t entries);

  fs::path folder_;
  std::vector<fs::path> new_folders_;
  std::vector<Entry> entries_;
};

}  // namespace rbfmesh::formats
