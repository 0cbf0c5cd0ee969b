#include "Formats/io/transaction.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>
#include <random>

#include "Core/support/parallel.h"
#include "Formats/io/input_file.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

// What the hidden folder holds: the new files and a mark for each removal, both laid out as in the
// output's folder; what those have displaced; and a file that says that all are complete.
constexpr const char *kAdded = "new", *kRemoved = "gone", *kDisplaced = "old", *kReady = "ready";

bool is_real_folder(const fs::path& path) { return is_folder(path) && !is_link(path); }

void make_folders(const fs::path& folder, const fs::path& target) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) cannot_write(target, error.message() + '.');
}

template <class Fill>
void create(const fs::path& staged, const fs::path& target, mode_t mode, const Fill& fill) {
  Descriptor file(open(staged.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  require_written(file.get() >= 0, target);
  fill(file);
  require_written(file.close(), target);
}

void create_mark(const fs::path& mark, const fs::path& target) {
  make_folders(mark.parent_path(), target);
  if (!is_there(mark)) create(mark, target, DEFFILEMODE, [](const Descriptor&) {});
}

/// A file that replaces another takes its permissions, and reaches the disk first, so that a power
/// cut cannot lose both.
void prepare_to_replace(const fs::path& staged, const fs::path& target) {
  struct stat old {};
  if (lstat(target.c_str(), &old) != 0 || !S_ISREG(old.st_mode) || is_link(staged)) return;
  const Descriptor file(open(staged.c_str(), O_WRONLY | O_CLOEXEC));
  if (file.get() < 0) return;
  fchmod(file.get(), (old.st_mode & ACCESSPERMS) | S_IRUSR | S_IWUSR);
  require_written(fdatasync(file.get()) == 0 || errno == EINVAL, target);
}

/// Moves what a hidden folder holds into place, or else throws, having moved it all back.
class Renaming {
 public:
  Renaming(fs::path hidden, fs::path folder)
      : hidden_(std::move(hidden)), folder_(std::move(folder)) {}

  void run(const std::vector<fs::path>& added, const std::vector<fs::path>& removed) {
    make_folders(hidden_ / kDisplaced, folder_);
    for (const fs::path& name : added) add(name);
    for (const fs::path& name : removed) {
      if (is_there(folder_ / name)) move(folder_ / name, new_backup(), name);
    }
  }

 private:
  fs::path new_backup() {
    for (;;) {
      fs::path path = hidden_ / kDisplaced / text(backups_++);
      if (!is_there(path)) return path;
    }
  }

  /// A new folder goes in one step, with all that it holds.
  void add(const fs::path& name) {
    fs::path top;
    for (const fs::path& part : name) {
      if (new_folders_.count(top /= part) > 0) return;
      if (!is_real_folder(folder_ / top)) break;
    }
    const fs::path staged = hidden_ / kAdded / top, target = folder_ / top;
    if (is_real_folder(target) && is_real_folder(staged)) return;
    if (is_real_folder(staged)) new_folders_.insert(top);
    if (!is_there(target)) return move(staged, target, top);
    // With a second link as the backup, the target is never missing.
    const fs::path backup = new_backup();
    if (::link(target.c_str(), backup.c_str()) == 0)
      undoing_.emplace_back(backup, target);
    else
      move(target, backup, top);
    move(staged, target, top);
  }

  void move(const fs::path& from, const fs::path& to, const fs::path& name) {
    if (std::rename(from.c_str(), to.c_str()) == 0) {
      undoing_.emplace_back(to, from);
      return;
    }
    const std::string cause = std::strerror(errno);
    for (auto step = undoing_.rbegin(); step != undoing_.rend(); ++step)
      std::rename(step->first.c_str(), step->second.c_str());
    cannot_write(folder_ / name, cause + '.');
  }

  fs::path hidden_, folder_;
  std::set<fs::path> new_folders_;
  std::vector<std::pair<fs::path, fs::path>> undoing_;
  int backups_ = 0;
};

/// The files and empty folders below `root`.
void list_leaves(const fs::path& root, const fs::path& below, std::vector<fs::path>& leaves) {
  for (const std::string& name : names_in(root / below)) {
    if (is_real_folder(root / below / name) && !names_in(root / below / name).empty())
      list_leaves(root, below / name, leaves);
    else
      leaves.push_back(below / name);
  }
}

}  // namespace

void Permission::require(const fs::path& target) const {
  struct stat old {};
  if (overwrite || lstat(target.c_str(), &old) != 0 || S_ISDIR(old.st_mode)) return;
  if (S_ISREG(old.st_mode) &&
      ((old.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0 || access(target.c_str(), W_OK) != 0))
    cannot_write(target, text("it is read-only. ", kOverwriteRemedy));
  for (const fs::path& input : inputs) {
    if (is_within(resolved(target), resolved(input)))
      cannot_write(target, text("this job has read it as an input. ", kOverwriteRemedy));
  }
}

Transaction::Transaction(const fs::path& folder, Permission permission)
    : folder_(located(folder / "").parent_path()), permission_(std::move(permission)) {
  if (lock_.emplace(folder_).is_exclusive()) {
    std::error_code error;
    std::vector<fs::path> left;
    for (fs::directory_iterator entry(folder_, error), end; !error && entry != end;
         entry.increment(error)) {
      if (starts_with(entry->path().filename().native(), kHiddenPrefix))
        left.push_back(entry->path());
    }
    for (const fs::path& hidden : left) recover(hidden);
  }
  thread_local std::random_device random;
  hidden_ = folder_ / text(kHiddenPrefix, std::hex, random(), random());
}

void Transaction::recover(const fs::path& hidden) const {
  struct stat own {};
  if (lstat(hidden.c_str(), &own) != 0 || !S_ISDIR(own.st_mode) || own.st_uid != geteuid()) return;
  std::error_code unready, ignored;
  const fs::file_time_type ready = fs::last_write_time(hidden / kReady, unready);
  // What has been changed since then stays.
  const auto pending = [&](const char* part) {
    std::vector<fs::path> names;
    list_leaves(hidden / part, {}, names);
    const auto is_newer = [&](const fs::path& name) {
      return fs::last_write_time(folder_ / name, ignored) > ready;
    };
    names.erase(std::remove_if(names.begin(), names.end(), is_newer), names.end());
    return names;
  };
  try {
    if (!unready) Renaming(hidden, folder_).run(pending(kAdded), pending(kRemoved));
  } catch (const WriteError&) {
    // It no longer fits the folder, which must not keep later writers out.
    fs::remove(hidden / kReady, ignored);
  }
  fs::remove_all(hidden, ignored);
}

void Transaction::close() {
  if (!lock_) return;
  std::error_code ignored;
  fs::remove(hidden_ / kReady, ignored);
  fs::remove_all(hidden_, ignored);
  lock_.reset();
}

fs::path Transaction::relative(const fs::path& target) const {
  check_cancelled();
  const fs::path place = located(target);
  if (!is_within(place, folder_))
    cannot_write(target, text("a link leads from it out of the folder ", name_of(folder_), '.'));
  for (fs::path above = place.parent_path(); !is_folder(above); above = above.parent_path()) {
    if (is_there(above)) cannot_write(above, "it must be a folder, but is a file.");
  }
  return place.lexically_relative(folder_);
}

void Transaction::add_folder(const fs::path& folder) {
  if (is_folder(folder)) return;
  if (is_there(folder)) cannot_write(folder, "it must be a folder, but is a file.");
  make_folders(hidden_ / kAdded / added_.emplace_back(relative(folder)), folder);
}

fs::path Transaction::stage(const fs::path& target) {
  const fs::path name = relative(target), place = folder_ / name;
  if (is_there(place) && !is_file(place) && !is_link(place))
    cannot_write(target, is_folder(place) ? "it is a folder." : "it is not a regular file.");
  permission_.require(place);
  fs::path staged = hidden_ / kAdded / name;
  make_folders(staged.parent_path(), target);
  if (unlink(staged.c_str()) != 0) added_.push_back(name);
  return staged;
}

fs::path Transaction::write(const fs::path& target, std::string_view content) {
  return write(target, [&](const Take& take) { take(content); });
}

fs::path Transaction::write(const fs::path& target,
                            const std::function<void(const Take&)>& produce) {
  constexpr std::size_t kBuffer = 1U << 20U;
  fs::path staged = stage(target);
  create(staged, target, DEFFILEMODE, [&](const Descriptor& file) {
    std::string buffer;
    produce([&](std::string_view part) {
      if (buffer.size() + part.size() <= kBuffer) {
        buffer += part;
        return;
      }
      check_cancelled();
      require_written(file.write(buffer) && file.write(part), target);
      buffer.clear();
    });
    require_written(file.write(buffer), target);
  });
  return staged;
}

fs::path Transaction::copy(int descriptor, const fs::path& target) {
  struct stat from {};
  require_written(fstat(descriptor, &from) == 0, target);
  fs::path staged = stage(target);
  const mode_t mode = (from.st_mode & S_IXUSR) != 0 ? ACCESSPERMS : DEFFILEMODE;
  create(staged, target, mode, [&](const Descriptor& file) {
    std::string buffer(std::clamp<off_t>(from.st_size, 1, 1 << 22), '\0');
    for (off_t at = 0;;) {
      check_cancelled();
      const ssize_t size = pread(descriptor, buffer.data(), buffer.size(), at);
      require_written(size >= 0 && file.write(std::string_view(buffer.data(), size)), target);
      if (size == 0) break;
      at += size;
    }
  });
  return staged;
}

void Transaction::copy(const fs::path& from, const fs::path& target) {
  const Descriptor file(open(from.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0)
    cannot_write(target, text(name_of(from), " cannot be read: ", std::strerror(errno), '.'));
  copy(file.get(), target);
}

void Transaction::link(const fs::path& to, const fs::path& target) {
  require_written(symlink(to.c_str(), stage(target).c_str()) == 0, target);
}

void Transaction::remove(const fs::path& target) {
  if (!is_there(target)) return;
  permission_.require(target);
  create_mark(hidden_ / kRemoved / removed_.emplace_back(relative(target)), target);
}

std::vector<fs::path> Transaction::commit() {
  std::vector<fs::path> files;
  for (const fs::path& name : added_) {
    if (is_real_folder(hidden_ / kAdded / name)) continue;
    prepare_to_replace(hidden_ / kAdded / name, files.emplace_back(folder_ / name));
  }
  create_mark(hidden_ / kReady, folder_);
  Renaming(hidden_, folder_).run(added_, removed_);
  close();
  return files;
}

}  // namespace rbfmesh::formats
