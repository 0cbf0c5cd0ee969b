// Questions about paths, none of which throws, and the error for one that cannot be written.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>

namespace rbfmesh::formats {

namespace fs = std::filesystem;

/// Whether `path` is `folder` or lies below it, going by the names alone.
bool is_within(const fs::path& path, const fs::path& folder);

/// An absolute path with the links among its folders resolved. Its last name stays as it is.
fs::path located(const fs::path& path);
/// With its last name resolved too.
fs::path resolved(const fs::path& path);

/// A link counts, even one that leads nowhere.
bool is_there(const fs::path& path);
bool is_link(const fs::path& path);
/// These follow links.
bool is_folder(const fs::path& path);
bool is_file(const fs::path& path);

/// What a folder holds, less a writer's hidden files; nothing if it cannot be listed.
std::set<std::string> names_in(const fs::path& folder);

/// Whether it ends in ".gz", in either letter case.
bool is_gzip_name(const fs::path& path);
/// The ending before any ".gz", in upper case and with its point.
std::string ending_of(const fs::path& path);
/// Whether that ending is in a list such as " .BDF .NAS ".
bool has_ending(std::string_view endings, const fs::path& path);
/// The file's name before its ending.
std::string stem_of(const fs::path& path);

/// Throws WriteError: "PATH cannot be written: CAUSE".
[[noreturn]] void cannot_write(const fs::path& path, const std::string& cause);
/// The same with errno as the cause, unless a call has `succeeded`.
void require_written(bool succeeded, const fs::path& path);

}  // namespace rbfmesh::formats
