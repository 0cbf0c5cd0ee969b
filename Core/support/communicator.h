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
  /// Sends the same bytes to every rank and returns what each rank sent here. Override it to spare
  /// the copy for each rank.
  virtual std::vector<Bytes> share(const Bytes& outgoing) {
    return exchange(std::vector<Bytes>(size(), outgoing));
  }
};

template <class T>
Communicator::Bytes to_bytes(const std::vector<T>& values) {
  const auto* first = reinterpret_cast<const char*>(values.data());
  return {first, first + values.size() * sizeof(T)};
}

template <class T>
void append_bytes(const Communicator::Bytes& bytes, std::vector<T>& values) {
  if (bytes.empty()) return;
  const std::size_t before = values.size();
  values.resize(before + bytes.size() / sizeof(T));
  std::memcpy(static_cast<void*>(&values[before]), bytes.data(), bytes.size());
}

/// Communicator::exchange for values that can be copied as bytes.
template <class T>
std::vector<std::vector<T>> exchange(Communicator& ranks,
                                     const std::vector<std::vector<T>>& outgoing) {
  std::vector<Communicator::Bytes> bytes;
  bytes.reserve(outgoing.size());
  for (const std::vector<T>& values : outgoing) bytes.push_back(to_bytes(values));
  std::vector<std::vector<T>> incoming;
  for (const Communicator::Bytes& received : ranks.exchange(bytes))
    append_bytes(received, incoming.emplace_back());
  return incoming;
}

/// The values of all ranks, in rank order, on every rank. A null `ranks` is a serial job.
template <class T>
std::vector<T> all_gather(Communicator* ranks, std::vector<T> values) {
  if (ranks == nullptr) return values;
  const std::vector<Communicator::Bytes> parts = ranks->share(to_bytes(values));
  std::size_t bytes = 0;
  for (const Communicator::Bytes& part : parts) bytes += part.size();
  values.clear();
  values.reserve(bytes / sizeof(T));
  for (const Communicator::Bytes& part : parts) append_bytes(part, values);
  return values;
}

}  // namespace rbfmesh
