#include "Filters/Job/Threads.h"

#include <algorithm>
#include <bitset>
#include <functional>
#include <string>
#include <thread>

#ifdef __linux__
#include <sched.h>
#include <unistd.h>
#endif

namespace rbfmesh::filters {
namespace {

struct Seat {
  std::size_t Machine = 0;
  std::bitset<1024> Cores;
};

Seat OwnSeat() {
  Seat seat;
#ifdef __linux__
  std::string name(256, '\0');
  gethostname(name.data(), name.size() - 1);
  seat.Machine = std::hash<std::string>()(name);
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0) {
    for (std::size_t c = 0; c < seat.Cores.size(); ++c) seat.Cores[c] = CPU_ISSET(c, &allowed);
    return seat;
  }
#endif
  for (std::size_t c = 0; c < seat.Cores.size(); ++c) {
    seat.Cores[c] = c < std::thread::hardware_concurrency();
  }
  return seat;
}

}  // namespace

std::optional<int> ShareOfCores(Communicator* ranks) {
  if (!ranks) return std::nullopt;
  const Seat own = OwnSeat();
  int sharing = 0;
  for (const Seat& seat : all_gather(ranks, std::vector{own})) {
    sharing += seat.Machine == own.Machine && (seat.Cores & own.Cores).any();
  }
  return std::max(1, static_cast<int>(own.Cores.count()) / std::max(1, sharing));
}

}  // namespace rbfmesh::filters
