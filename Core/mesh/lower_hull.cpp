#include "Core/mesh/lower_hull.h"

#include <libqhull_r/libqhull_r.h>
#include <libqhull_r/qset_r.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// One run of Qhull, with its messages kept off the terminal.
class Hull {
 public:
  Hull() : messages_(open_memstream(&buffer_, &length_)) {
    if (messages_ == nullptr) throw std::bad_alloc();
    qh_zero(qh_.get(), messages_);
  }
  Hull(const Hull&) = delete;
  Hull& operator=(const Hull&) = delete;
  ~Hull() {
    int blocks = 0, bytes = 0;
    qh_freeqhull(qh_.get(), 0);
    qh_memfreeshort(qh_.get(), &blocks, &bytes);
    std::fclose(messages_);
    std::free(buffer_);
  }

  /// `coordinates` must outlive this object.
  bool build(std::vector<double>& coordinates, int dimension, std::string command) {
    return qh_new_qhull(qh_.get(), dimension, count(coordinates) / dimension, coordinates.data(), 0,
                        command.data(), nullptr, messages_) == 0;
  }

  /// The facets that face down and have only `chosen` points.
  std::vector<Simplex> underside(const std::vector<Index>& chosen, int dimension) const {
    std::vector<Simplex> simplices;
    for (facetT* facet = qh_->facet_list; facet != qh_->facet_tail; facet = facet->next) {
      if (facet->normal == nullptr || facet->normal[dimension] >= 0) continue;
      Simplex simplex{kNone, kNone, kNone, kNone};
      int found = 0;
      for (int k = 0; k <= dimension; ++k) {
        const int id = qh_pointid(qh_.get(), SETelemt_(facet->vertices, k, vertexT)->point);
        if (id >= 0 && id < count(chosen)) simplex[found++] = chosen[id];
      }
      if (found > dimension) simplices.push_back(simplex);
    }
    return simplices;
  }

 private:
  std::unique_ptr<qhT> qh_ = std::make_unique<qhT>();
  char* buffer_ = nullptr;
  std::size_t length_ = 0;
  std::FILE* messages_;
};

}  // namespace

std::vector<Simplex> lower_hull(const Points& points, const std::vector<double>& heights,
                                const std::vector<Index>& chosen, int dimension) {
  std::vector<double> lifted;
  Vec3 mean = Vec3::Zero();
  double highest = 0;
  const auto lift = [&](const Vec3& point, double height) {
    lifted.insert(lifted.end(), point.data(), point.data() + dimension);
    lifted.push_back(height);
  };
  for (const Index point : chosen) {
    lift(points[point], heights[point]);
    mean += points[point] / count(chosen);
    highest = std::max(highest, heights[point]);
  }
  lift(mean, 2 * highest);  // a lid, which gives the hull a volume when all lie on one sphere
  // The second command joggles the points, which always ends in simplices.
  for (const char* command : {"qhull Qt Q12 Pp", "qhull QJ Pp"}) {
    Hull hull;
    if (hull.build(lifted, dimension + 1, command)) return hull.underside(chosen, dimension);
  }
  throw InvalidInput("Qhull could not tessellate the moved points. Set Tessellation to Keep.");
}

}  // namespace rbfmesh
