// Values that some items take from others, which may be on other ranks.
#ifndef RBFMesh_Loans_h
#define RBFMesh_Loans_h

#include "Core/support/communicator.h"

namespace rbfmesh::filters {

/// For each rank, some items.
template <class T>
using ByRank = std::vector<std::vector<T>>;

class Loans {
 public:
  Loans() = default;
  /// Within one process: (borrower, lender) pairs.
  explicit Loans(const std::vector<std::pair<Index, Index>>& pairs) : Borrowers(1), Lenders(1) {
    for (const auto& [borrower, lender] : pairs) {
      this->Borrowers[0].push_back(borrower);
      this->Lenders[0].push_back(lender);
    }
  }
  /// Item borrowers[r][k] here takes the value of item lenders[r][k] on rank r. Collective.
  Loans(Communicator& ranks, ByRank<Index> borrowers, const ByRank<Index>& lenders)
      : Ranks(&ranks),
        Borrowers(std::move(borrowers)),
        Lenders(rbfmesh::exchange(ranks, lenders)) {}

  /// Calls take(borrower, its lender's value). Collective.
  template <class T, class Take>
  void Lend(const std::vector<T>& values, const Take& take) const {
    this->Carry(values, this->Lenders, this->Borrowers, take);
  }
  /// The other way: calls take(lender, a borrower's value). Collective.
  template <class T, class Take>
  void Return(const std::vector<T>& values, const Take& take) const {
    this->Carry(values, this->Borrowers, this->Lenders, take);
  }

  template <class Visit>
  void ForEachBorrower(const Visit& visit) const {
    for (const std::vector<Index>& items : this->Borrowers) {
      for (const Index item : items) visit(item);
    }
  }
  void RenumberBorrowers(const std::vector<Index>& numbers) {
    for (std::vector<Index>& items : this->Borrowers) {
      for (Index& item : items) item = numbers[item];
    }
  }

 private:
  template <class T, class Take>
  void Carry(const std::vector<T>& values, const ByRank<Index>& from, const ByRank<Index>& to,
             const Take& take) const {
    ByRank<T> parcels(from.size());
    for (std::size_t r = 0; r < from.size(); ++r) {
      for (const Index item : from[r]) parcels[r].push_back(values[item]);
    }
    if (this->Ranks) parcels = rbfmesh::exchange(*this->Ranks, parcels);
    for (std::size_t r = 0; r < to.size(); ++r) {
      for (std::size_t k = 0; k < to[r].size(); ++k) take(to[r][k], parcels[r][k]);
    }
  }

  Communicator* Ranks = nullptr;
  ByRank<Index> Borrowers;
  ByRank<Index> Lenders;
};

}  // namespace rbfmesh::filters

#endif
