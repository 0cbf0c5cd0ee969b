#include "Formats/io/folder_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <thread>

#include "Core/support/parallel.h"
#include "Formats/io/paths.h"

namespace rbfmesh::formats {
namespace {

constexpr int kMostMisses = 100;

}  // namespace

FolderLock::FolderLock(fs::path folder)
    : folder_(std::move(folder)), path_(folder_ / text(kHiddenPrefix, "lock")) {
  try {
    while (!try_to_take()) {
      check_cancelled();
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    is_held_ = true;
  } catch (...) {
    release();
    throw;
  }
}

void FolderLock::make(const fs::path& folder) {
  if (is_folder(folder)) return;
  if (folder.has_relative_path()) make(folder.parent_path());
  if (mkdir(folder.c_str(), ACCESSPERMS) == 0) return new_folders_.push_back(folder);
  require_written(errno == EEXIST, folder);
  if (is_there(folder) && !is_folder(folder))
    cannot_write(folder, "it must be a folder, but is a file.");
}

bool FolderLock::try_to_take() {
  make(folder_);
  constexpr int kFlags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
  int number = open(path_.c_str(), O_RDWR | O_CREAT | kFlags, DEFFILEMODE);
  // It may be another user's.
  if (number < 0 && errno == EACCES && access(folder_.c_str(), W_OK) == 0)
    number = open(path_.c_str(), O_RDONLY | kFlags);
  // The last holder may have removed it, or the folder.
  if (number < 0 && errno == ENOENT && ++misses_ < kMostMisses) return false;
  require_written(number >= 0, folder_);
  file_.emplace(number);
  if (flock(number, LOCK_EX | LOCK_NB) != 0) return errno != EWOULDBLOCK && errno != EINTR;
  struct stat held {
  }, named{};
  is_exclusive_ =
      fstat(number, &held) == 0 && lstat(path_.c_str(), &named) == 0 && held.st_ino == named.st_ino;
  return is_exclusive_;
}

void FolderLock::release() {
  if (is_held_) unlink(path_.c_str());
  // A process that was forked meanwhile has the file open too.
  if (file_) flock(file_->get(), LOCK_UN);
  file_.reset();
  for (auto folder = new_folders_.rbegin(); folder != new_folders_.rend(); ++folder)
    rmdir(folder->c_str());
}

}  // namespace rbfmesh::formats
