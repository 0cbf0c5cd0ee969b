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

constexpr const char* kCrashed =
    "the library for this format crashed or hung on it, so it is damaged.";

/// The most memory that the child may add, and that its answer may take.
std::uint64_t memory_limit(std::uint64_t file_bytes) { return 8 * expansion_limit(file_bytes); }

template <class Values>
void send_values(const Descriptor& pipe, const Values& values) {
  std::string size;
  append_bytes<std::uint64_t>(values.size(), false, size);
  if (!pipe.write(size) || !pipe.write({reinterpret_cast<const char*>(values.data()),
                                        values.size() * sizeof(values[0])}))
    _exit(1);
}

void send(const Descriptor& pipe, const ArrayNode& node) {
  send_values(pipe, std::vector<std::int64_t>{node.single, node.external, count(node.children)});
  for (const auto* values : {&node.name, &node.label, &node.text}) send_values(pipe, *values);
  for (const auto* values : {&node.shape, &node.integers}) send_values(pipe, *values);
  send_values(pipe, node.reals);
  for (const ArrayNode& child : node.children) send(pipe, child);
}

void limit(int resource, rlim_t most) {
  const rlimit both{most, most};
  setrlimit(static_cast<decltype(RLIMIT_CPU)>(resource), &both);
}

[[noreturn]] void be_the_child(const Descriptor& pipe, std::uint64_t file_bytes, int slowness,
                               const std::function<ArrayNode()>& work) {
  // The host's handlers would print a stack trace, or shut down its windows and MPI.
  for (const int number :
       {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGXCPU, SIGTERM, SIGPIPE, SIGALRM})
    std::signal(number, SIG_DFL);
  std::atexit([] { _exit(1); });
  const Descriptor nowhere(open("/dev/null", O_WRONLY));
  dup2(nowhere.get(), STDOUT_FILENO);
  dup2(nowhere.get(), STDERR_FILENO);
  limit(RLIMIT_CORE, 0);
  const std::uint64_t seconds = slowness * (5 + (file_bytes >> 20U));
  limit(RLIMIT_CPU, seconds);
  alarm(20 * seconds);  // for a wait that takes no processor time
  if (std::uint64_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    limit(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + memory_limit(file_bytes));
  ArrayNode answer;
  std::string failure;
  try {
    answer = work();
  } catch (const std::bad_alloc&) {
    failure = "it asks for more memory than a file of its size can need.";
  } catch (const std::exception& error) {
    failure = error.what();
  }
  send_values(pipe, failure);
  send(pipe, answer);
  _exit(0);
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

/// It trusts no size, since a library may have damaged the memory of the child that sent it.
class Receiver {
 public:
  Receiver(const Descriptor& pipe, std::uint64_t most) : pipe_(pipe), left_(most) {}

  template <class Values>
  void receive_values(Values& values) {
    std::uint64_t size = 0;
    receive_bytes(&size, sizeof size);
    if (size > left_ / sizeof(values[0])) throw IsolatedFailure(kCrashed);
    left_ -= size * sizeof(values[0]);
    resize_large(values, size);
    receive_bytes(values.data(), size * sizeof(values[0]));
  }

  ArrayNode receive() {
    ArrayNode node;
    std::vector<std::int64_t> head;
    receive_values(head);
    head.resize(3);
    node.single = head[0] != 0;
    node.external = head[1] != 0;
    for (auto* values : {&node.name, &node.label, &node.text}) receive_values(*values);
    for (auto* values : {&node.shape, &node.integers}) receive_values(*values);
    receive_values(node.reals);
    while (count(node.children) < head[2]) node.children.push_back(receive());
    return node;
  }

 private:
  void receive_bytes(void* bytes, std::size_t size) const {
    for (std::size_t at = 0; at < size;) {
      check_cancelled();
      pollfd waiting{pipe_.get(), POLLIN, 0};
      if (poll(&waiting, 1, 20) <= 0) continue;
      const ssize_t got = read(pipe_.get(), static_cast<char*>(bytes) + at, size - at);
      if (got == 0 || (got < 0 && errno != EINTR)) throw IsolatedFailure(kCrashed);
      at += std::max<ssize_t>(got, 0);
    }
  }

  const Descriptor& pipe_;
  std::uint64_t left_;
};

}  // namespace

ArrayNode run_isolated(std::uint64_t file_bytes, const std::function<ArrayNode()>& work,
                       int slowness) {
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
    be_the_child(to_parent, file_bytes, slowness, work);
  }
  const Child child(id);
  to_parent.close();
  Receiver receiver(from_child, memory_limit(file_bytes));
  std::string failure;
  receiver.receive_values(failure);
  if (!failure.empty()) throw IsolatedFailure(failure);
  return receiver.receive();
}

}  // namespace rbfmesh::formats
