// Questions about a place, put only to the ranks whose pieces may hold it.
#ifndef RBFMesh_Neighbourhood_h
#define RBFMesh_Neighbourhood_h

#include <Eigen/Geometry>

#include "Filters/Parallel/Loans.h"

namespace rbfmesh::filters {

class Neighbourhood {
 public:
  /// `box` bounds this rank's own cells, with a margin for rounding. Collective.
  Neighbourhood(Communicator& ranks, const Eigen::AlignedBox3d& box)
      : Peers(ranks), Boxes(all_gather(&ranks, std::vector{box})) {}

  Communicator& Ranks() const { return this->Peers; }

  /// Sends questions[k] to each rank whose box holds places[k], this one only if `askSelf`. There,
  /// answer(all the questions that came) gives one Answer for each. Then hear(k, rank, answer) is
  /// called here for each, in rank order. Collective.
  template <class Answer, class Question, class Reply, class Hear>
  void Ask(const Points& places, const std::vector<Question>& questions, bool askSelf,
           const Reply& answer, const Hear& hear) const {
    const int size = this->Peers.size();
    ByRank<Index> asked(size);
    ByRank<Question> outgoing(size);
    Eigen::AlignedBox3d all;
    for (const Vec3& place : places) all.extend(place);
    for (int r = 0; r < size; ++r) {
      if ((r == this->Peers.rank() && !askSelf) || !this->Boxes[r].intersects(all)) continue;
      for (Index k = 0; k < count(places); ++k) {
        if (!this->Boxes[r].contains(places[k])) continue;
        asked[r].push_back(k);
        outgoing[r].push_back(questions[k]);
      }
    }
    const ByRank<Question> incoming = rbfmesh::exchange(this->Peers, outgoing);
    std::vector<Question> together;
    for (const auto& part : incoming) together.insert(together.end(), part.begin(), part.end());
    const std::vector<Answer> answers = answer(together);
    ByRank<Answer> replies;
    auto next = answers.begin();
    for (const auto& part : incoming) {
      replies.emplace_back(next, next + count(part));
      next += count(part);
    }
    replies = rbfmesh::exchange(this->Peers, replies);
    for (int r = 0; r < size; ++r) {
      for (std::size_t k = 0; k < asked[r].size(); ++k) hear(asked[r][k], r, replies[r][k]);
    }
  }

 private:
  Communicator& Peers;
  std::vector<Eigen::AlignedBox3d> Boxes;
};

}  // namespace rbfmesh::filters

#endif
