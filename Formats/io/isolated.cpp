#include "Formats/io/isolated.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>
#include <fstream>

#include "Core/support/parallel.h"
#include "Formats/io/descriptor.h"
#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"

namespace rbfmesh::formats {
namespace {

/// An answer is its length, one of these, and its bytes.
constexpr char kDone = 'D', kFailed = 'F';

void limit(int resource, rlim_t most) {
  const rlimit both{most, most};
  setrlimit(static_cast<decltype(RLIMIT_CPU)>(resource), &both);
}

[[noreturn]] void be_the_child(const Descriptor& pipe, std::uint64_t file_bytes,
                               const std::function<std::string()>& work) {
  // The host's handlers would print a stack trace, or shut down its windows and MPI.
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGXCPU, SIGTERM, SIGPIPE})
    std::signal(number, SIG_DFL);
  std::atexit([] { _exit(1); });
  const Descriptor nowhere(open("/dev/null", O_WRONLY));
  dup2(nowhere.get(), STDOUT_FILENO);
  dup2(nowhere.get(), STDERR_FILENO);
  limit(RLIMIT_CORE, 0);
  limit(RLIMIT_CPU, 5 + (file_bytes >> 20U));
  if (std::uint64_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    limit(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + 8 * expansion_limit(file_bytes));
  char outcome = kFailed;
  std::string answer;
  try {
    answer = work();
    outcome = kDone;
  } catch (const std::bad_alloc&) {
    answer = "it asks for more memory than a file of its size can need.";
  } catch (const std::exception& error) {
    answer = error.what();
  }
  std::string head;
  append_bytes<std::uint64_t>(answer.size(), false, head);
  _exit(pipe.write(head + outcome) && pipe.write(answer) ? 0 : 1);
}

class Child {
 public:
  explicit Child(pid_t id) : id_(id) {}
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (waitpid(id_, nullptr, WNOHANG) != 0) return;
    kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

 private:
  pid_t id_;
};

std::string receive(const Descriptor& pipe, std::size_t size) {
  std::string bytes(size, '\0');
  for (std::size_t at = 0; at < size;) {
    check_cancelled();
    pollfd waiting{pipe.get(), POLLIN, 0};
    if (poll(&waiting, 1, 20) <= 0) continue;
    const ssize_t got = read(pipe.get(), &bytes[at], size - at);
    if (got == 0 || (got < 0 && errno != EINTR))
      throw IsolatedFailure("the library for this format crashed or hung on it, so it is damaged.");
    at += std::max<ssize_t>(got, 0);
  }
  return bytes;
}

}  // namespace

std::string run_isolated(std::uint64_t file_bytes, const std::function<std::string()>& work) {
  std::array<int, 2> ends{-1, -1};
  const bool piped = pipe2(ends.data(), O_CLOEXEC) == 0;
  const Descriptor from_child(ends[0]);
  Descriptor to_parent(ends[1]);
  fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
  const pid_t id = piped ? fork() : -1;
  if (id < 0)
    throw IsolatedFailure(text("no process could be started: ", std::strerror(errno), '.'));
  if (id == 0) {
    close(from_child.get());
    be_the_child(to_parent, file_bytes, work);
  }
  const Child child(id);
  to_parent.close();
  const std::string head = receive(from_child, sizeof(std::uint64_t) + 1);
  std::string answer = receive(from_child, from_bytes<std::uint64_t>(head.data(), false));
  if (head.back() != kDone) throw IsolatedFailure(answer);
  return answer;
}

}  // namespace rbfmesh::formats
