#include "Formats/output.h"

#include <iomanip>

#include "Core/support/error.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {

std::string time_label(double time) { return text(std::setprecision(12), time + 0.0); }

std::string stale_results_warning(const std::vector<std::string>& names) {
  return text("These results are of an earlier mesh, and are now stale: ", quote_all(names), '.');
}

}  // namespace rbfmesh::formats
