#include "Formats/io/transaction.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>
#include <random>

#include "Core/support/parallel.h"
#include "Formats/io/descriptor.h"
#include "Formats/io/input_file.h"

namespace rbfmesh::formats {
namespace {

void require(bool succeeded, const fs::path& path) {
  if (!succeeded) cannot_write(path, text(std::strerror(errno), '.'));
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

fs::path hidden_name_beside(const fs::path& target) {
  thread_local std::random_device random;
  return target.parent_path() / text(".rbfmesh-", std::hex, random(), random());
}

/// Makes `staged` with `fill`. A file that replaces another takes its permissions, and reaches the
/// disk first, so that a power cut cannot lose both.
template <class Fill>
void create(const fs::path& staged, const fs::path& target, mode_t mode, const Fill& fill) {
  Descriptor file(open(staged.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  require(file.get() >= 0, target);
  fill(file);
  struct stat old {};
  if (lstat(target.c_str(), &old) == 0 && S_ISREG(old.st_mode)) {
    fchmod(file.get(), (old.st_mode & ACCESSPERMS) | S_IRUSR | S_IWUSR);
    require(fdatasync(file.get()) == 0 || errno == EINVAL, target);
  }
  require(file.close(), target);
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

void cannot_write(const fs::path& path, const std::string& cause) {
  throw WriteError(text(name_of(path), " cannot be written: ", cause));
}

Transaction::Transaction(const fs::path& folder) : folder_(located(folder / "").parent_path()) {
  add_folder(folder_);
}

Transaction::~Transaction() {
  std::error_code ignored;
  for (const Entry& entry : entries_) fs::remove(entry.staged, ignored);
  for (auto folder = new_folders_.rbegin(); folder != new_folders_.rend(); ++folder)
    fs::remove(*folder, ignored);
}

void Transaction::add_folder(const fs::path& folder) {
  std::error_code ignored;
  if (fs::is_directory(folder, ignored)) return;
  if (is_there(folder)) cannot_write(folder, "it must be a folder, but is a file.");
  if (folder.has_relative_path()) add_folder(folder.parent_path());
  require(mkdir(folder.c_str(), ACCESSPERMS) == 0, folder);
  new_folders_.push_back(folder);
}

fs::path Transaction::stage(const fs::path& target) {
  check_cancelled();
  const fs::path place = located(target);
  if (!is_within(place, folder_))
    cannot_write(target, text("a link leads from it out of the folder ", name_of(folder_), '.'));
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(place, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status) && !fs::is_symlink(status))
    cannot_write(target,
                 fs::is_directory(status) ? "it is a folder." : "it is not a regular file.");
  add_folder(place.parent_path());
  entries_.push_back({place, hidden_name_beside(place), {}});
  return entries_.back().staged;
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
      require(file.write(buffer) && file.write(part), target);
      buffer.clear();
    });
    require(file.write(buffer), target);
  });
  return staged;
}

fs::path Transaction::copy(int descriptor, const fs::path& target) {
  struct stat from {};
  require(fstat(descriptor, &from) == 0, target);
  fs::path staged = stage(target);
  const mode_t mode = (from.st_mode & S_IXUSR) != 0 ? ACCESSPERMS : DEFFILEMODE;
  create(staged, target, mode, [&](const Descriptor& file) {
    std::string buffer(std::clamp<off_t>(from.st_size, 1, 1 << 22), '\0');
    for (off_t at = 0;;) {
      check_cancelled();
      const ssize_t size = pread(descriptor, buffer.data(), buffer.size(), at);
      require(size >= 0 && file.write(std::string_view(buffer.data(), size)), target);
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
  require(symlink(to.c_str(), stage(target).c_str()) == 0, target);
}

void Transaction::remove(const fs::path& target) {
  if (!is_there(target)) return;
  stage(target);
  entries_.back().staged.clear();
}

void Transaction::undo(std::size_t entries) {
  std::error_code ignored;
  while (entries-- > 0) {
    const Entry& entry = entries_[entries];
    if (entry.backup.empty()) {
      fs::remove(entry.target, ignored);
    } else {
      fs::rename(entry.backup, entry.target, ignored);
      // Renaming does nothing if the two are still links to one file.
      if (fs::equivalent(entry.backup, entry.target, ignored)) fs::remove(entry.backup, ignored);
    }
  }
}

std::vector<fs::path> Transaction::commit() {
  std::vector<fs::path> files;
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    Entry& entry = entries_[k];
    std::error_code error;
    if (is_there(entry.target)) {
      // With a second link as the backup, the target is never missing.
      entry.backup = hidden_name_beside(entry.target);
      if (entry.staged.empty() || ::link(entry.target.c_str(), entry.backup.c_str()) != 0)
        fs::rename(entry.target, entry.backup, error);
    }
    if (!error && !entry.staged.empty()) fs::rename(entry.staged, entry.target, error);
    if (error) {
      undo(k + 1);
      cannot_write(entry.target, error.message() + '.');
    }
    if (!entry.staged.empty()) files.push_back(entry.target);
  }
  std::error_code ignored;
  for (const Entry& entry : entries_) fs::remove(entry.backup, ignored);
  entries_.clear();
  new_folders_.clear();
  return files;
}

}  // namespace rbfmesh::formats
