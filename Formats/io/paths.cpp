#include "Formats/io/paths.h"

#include <cstring>

#include "Formats/io/folder_lock.h"
#include "Formats/io/input_file.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

fs::path unpacked_name(const fs::path& path) {
  return is_gzip_name(path) ? path.stem() : path.filename();
}

}  // namespace

bool is_within(const fs::path& path, const fs::path& folder) {
  const fs::path relative = path.lexically_normal().lexically_relative(folder.lexically_normal());
  return !relative.empty() && *relative.begin() != "..";
}

fs::path located(const fs::path& path) {
  std::error_code error;
  const fs::path full = fs::absolute(path, error);
  const fs::path folder = fs::weakly_canonical(full.parent_path(), error);
  return error ? full : (folder / full.filename()).lexically_normal();
}

fs::path resolved(const fs::path& path) {
  std::error_code error;
  const fs::path found = fs::weakly_canonical(located(path), error);
  return error ? path : found;
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

bool is_link(const fs::path& path) {
  std::error_code ignored;
  return fs::is_symlink(path, ignored);
}

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::set<std::string> names_in(const fs::path& folder) {
  std::set<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    std::string name = entry->path().filename();
    if (!starts_with(name, kHiddenPrefix)) names.insert(std::move(name));
  }
  return names;
}

bool is_gzip_name(const fs::path& path) { return upper(path.extension().native()) == ".GZ"; }

std::string ending_of(const fs::path& path) {
  return upper(unpacked_name(path).extension().native());
}

bool has_ending(std::string_view endings, const fs::path& path) {
  return contains(endings, ' ' + ending_of(path) + ' ');
}

std::string stem_of(const fs::path& path) { return unpacked_name(path).stem(); }

void cannot_write(const fs::path& path, const std::string& cause) {
  throw WriteError(text(name_of(path), " cannot be written: ", cause));
}

void require_written(bool succeeded, const fs::path& path) {
  if (!succeeded) cannot_write(path, text(std::strerror(errno), '.'));
}

}  // namespace rbfmesh::formats
