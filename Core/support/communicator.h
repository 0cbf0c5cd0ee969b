// How Core reaches the other ranks of a distributed job, without knowing MPI.
#pragma once

#include <cstring>
#include <vector>

#include "Core/support/types.h"

namespace rbfmesh {

/// Every rank calls the same operations in the same order, on the thread that started the job.
/// An implementation makes them throw on all ranks once one rank has failed or been cancelled.
class Communicator {
 public:
  using Bytes = std::vector<char>;
  enum class Reduction { Sum, Max };

  virtual ~Communicator() = default;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  /// Reduces each value over the ranks in place. Every rank gets the same bits.
  virtual void reduce(std::vector<double>& values, Reduction reduction) = 0;
  /// Sends outgoing[r] to rank r and returns what each rank sent here.
  virtual std::vector<Bytes> exchange(const std::vector<Bytes>& outgoing) = 0;
};

/// Communicator::exchange for values that can be copied as bytes.
template <class T>
std::vector<std::vector<T>> exchange(Communicator& ranks,
                                     const std::vector<std::vector<T>>& outgoing) {
  std::vector<Communicator::Bytes> bytes;
  for (const std::vector<T>& values : outgoing) {
    const auto* first = reinterpret_cast<const char*>(values.data());
    bytes.emplace_back(first, first + values.size() * sizeof(T));
  }
  std::vector<std::vector<T>> incoming;
  for (const Communicator::Bytes& received : ranks.exchange(bytes)) {
    std::vector<T>& values = incoming.emplace_back(received.size() / sizeof(T));
    if (values.empty()) continue;
    std::memcpy(static_cast<void*>(values.data()), received.data(), received.size());
  }
  return incoming;
}

/// The values of all ranks, in rank order, on every rank. A null `ranks` is a serial job.
template <class T>
std::vector<T> all_gather(Communicator* ranks, std::vector<T> values) {
  if (ranks == nullptr) return values;
  std::vector<T> all;
  for (const auto& part :
       rbfmesh::exchange(*ranks, std::vector<std::vector<T>>(ranks->size(), values))) {
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

}  // namespace rbfmesh
