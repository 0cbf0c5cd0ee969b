#include "Filters/Job/Ranks.h"

#include <algorithm>
#include <utility>

#include "Core/support/error.h"

namespace rbfmesh::filters {
namespace {

constexpr int MessageTag = 48151;
/// A reduction of up to this many values travels with the roll call.
constexpr std::size_t ShortReduction = 16;

/// The first byte of an answer to the roll call. The highest wins.
enum State : char { Working, WasCancelled, Failed };

}  // namespace

std::vector<Ranks::Bytes> Ranks::RollCall(const Bytes& payload, const std::optional<Failure>& own) {
  const std::size_t ranks = this->size();
  const std::size_t width = 1 + std::max(ShortReduction * sizeof(double), ranks / 8 + 1);
  Bytes answer(width, 0);
  Bytes answers(width * ranks);
  if (own) answer[0] = own->IsCancellation ? WasCancelled : Failed;
  std::copy(payload.begin(), payload.end(), answer.begin() + 1);
  this->Controller->AllGather(answer.data(), answers.data(), static_cast<vtkIdType>(width));

  std::vector<Bytes> payloads;
  int worst = 0;
  for (int r = 0; r < this->size(); ++r) {
    const char* first = &answers[r * width];
    if (*first > answers[worst * width]) worst = r;
    payloads.emplace_back(first + 1, first + width);
  }
  if (answers[worst * width] != Working) {
    std::string message = own ? own->Message : "";
    auto length = static_cast<vtkIdType>(message.size());
    this->Controller->Broadcast(&length, 1, worst);
    message.resize(length);
    this->Controller->Broadcast(message.data(), length, worst);
    this->Agreed = Failure{answers[worst * width] == WasCancelled, message};
  }
  return payloads;
}

std::vector<Ranks::Bytes> Ranks::Meet(const Bytes& payload) {
  std::vector<Bytes> payloads;
  if (!this->Agreed) payloads = this->RollCall(payload, std::nullopt);
  // Core recovers from some errors but never from this one. Finish() gives the true cause.
  if (this->Agreed) throw Cancelled();
  return payloads;
}

std::optional<Failure> Ranks::Finish(const std::optional<Failure>& own) {
  if (!this->Agreed) this->RollCall({}, own);
  return std::exchange(this->Agreed, std::nullopt);
}

void Ranks::reduce(std::vector<double>& values, Reduction reduction) {
  const auto length = static_cast<vtkIdType>(values.size());
  if (values.size() > ShortReduction) {
    std::vector<double> reduced(values.size());
    const int operation =
        reduction == Reduction::Sum ? vtkCommunicator::SUM_OP : vtkCommunicator::MAX_OP;
    this->Meet({});
    // An all-reduce need not give every rank the same bits.
    this->Controller->Reduce(values.data(), reduced.data(), length, operation, 0);
    this->Controller->Broadcast(reduced.data(), length, 0);
    values = std::move(reduced);
    return;
  }
  const std::vector<Bytes> all = this->Meet(to_bytes(values));
  for (std::size_t r = 0; r < all.size(); ++r) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      double term = 0;
      std::memcpy(&term, &all[r][k * sizeof(double)], sizeof(double));
      if (r > 0) term = reduction == Reduction::Sum ? values[k] + term : std::max(values[k], term);
      values[k] = term;
    }
  }
}

void Ranks::Send(const Bytes& bytes, int to) {
  if (bytes.empty()) return;
  const auto length = static_cast<vtkIdType>(bytes.size());
  this->Controller->Send(&length, 1, to, MessageTag);
  this->Controller->Send(bytes.data(), length, to, MessageTag);
}

Ranks::Bytes Ranks::Receive(int from) {
  vtkIdType length = 0;
  this->Controller->Receive(&length, 1, from, MessageTag);
  Bytes bytes(length);
  this->Controller->Receive(bytes.data(), length, from, MessageTag);
  return bytes;
}

std::vector<Ranks::Bytes> Ranks::exchange(const std::vector<Bytes>& outgoing) {
  std::vector<const Bytes*> letters;
  letters.reserve(outgoing.size());
  for (const Bytes& bytes : outgoing) letters.push_back(&bytes);
  return this->Swap(letters);
}

std::vector<Ranks::Bytes> Ranks::share(const Bytes& outgoing) {
  return this->Swap(std::vector(this->size(), &outgoing));
}

std::vector<Ranks::Bytes> Ranks::Swap(const std::vector<const Bytes*>& outgoing) {
  const int ranks = this->size();
  const int self = this->rank();
  Bytes addressees(ranks / 8 + 1, 0);  // one bit for each rank
  for (int r = 0; r < ranks; ++r) {
    if (outgoing.at(r)->empty()) continue;
    addressees[r / 8] = static_cast<char>(addressees[r / 8] | 1 << r % 8);
  }
  const std::vector<Bytes> senders = this->Meet(addressees);

  // Each round pairs the ranks off, and the lower of a pair sends first, so no send waits forever.
  std::vector<Bytes> incoming(ranks);
  incoming[self] = *outgoing[self];
  for (int round = 0; round < ranks; ++round) {
    const int other = (round - self + ranks) % ranks;
    if (other == self) continue;
    if (self < other) this->Send(*outgoing[other], other);
    if ((senders[other][self / 8] >> self % 8 & 1) != 0) incoming[other] = this->Receive(other);
    if (self > other) this->Send(*outgoing[other], other);
  }
  return incoming;
}

}  // namespace rbfmesh::filters
