// By shortest augmenting paths with potentials: the Hungarian method as Jonker and Volgenant run
// it.
#include "Core/support/assignment.h"

#include "Core/support/infinity.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

std::vector<Index> least_assignment(Index rows, Index columns, double most,
                                    const std::function<double(Index, Index)>& cost) {
  // Row r may also take the spare column `columns + r`.
  const Index all = columns + rows;
  std::vector<Index> row_of(all, kNone), column_of(rows, kNone), reached_from(all), settled;
  std::vector<double> prices(all, 0), paid(rows, 0), lengths;
  for (Index start = 0; start < rows; ++start) {
    check_cancelled();
    lengths.assign(all, kInfinity);
    Flags is_settled(all, 0);
    settled.clear();
    double so_far = 0;
    for (Index row = start; row != kNone; row = row_of[settled.back()]) {
      const auto offer = [&](Index column, double price) {
        const double length = so_far + price - paid[row] - prices[column];
        if (!(length < lengths[column])) return;
        lengths[column] = length;
        reached_from[column] = row;
      };
      for (Index column = 0; column < columns; ++column) {
        if (!is_settled[column]) offer(column, cost(row, column));
      }
      if (!is_settled[columns + row]) offer(columns + row, most);
      Index nearest = columns + start;
      for (Index column = 0; column < all; ++column) {
        if (!is_settled[column] && lengths[column] < lengths[nearest]) nearest = column;
      }
      is_settled[settled.emplace_back(nearest)] = 1;
      so_far = lengths[nearest];
    }
    paid[start] += so_far;
    for (const Index column : settled) {
      prices[column] -= so_far - lengths[column];
      if (row_of[column] != kNone) paid[row_of[column]] += so_far - lengths[column];
    }
    for (Index column = settled.back(); column != kNone;)
      std::swap(column, column_of[row_of[column] = reached_from[column]]);
  }
  for (Index& column : column_of) column = column < columns ? column : kNone;
  return column_of;
}

}  // namespace rbfmesh
