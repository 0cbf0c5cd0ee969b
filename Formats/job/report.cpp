#include "Formats/job/report.h"

#include <json/writer.h>

#include <array>
#include <cmath>

#include "Core/support/error.h"

namespace rbfmesh::formats {
namespace {

/// JSON has no words for infinity or NaN.
void null_what_is_not_finite(Json::Value& value) {
  if (value.type() == Json::realValue && !std::isfinite(value.asDouble())) value = Json::Value();
  for (Json::Value& member : value) null_what_is_not_finite(member);
}

}  // namespace

const char* Report::status_name() const {
  constexpr std::array kNames{"NotRun", "Valid", "Inverted", "Error", "Cancelled"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string Report::to_json() const {
  Json::Value all = figures;
  all["status"] = status_name();
  all["message"] = message;
  all["seconds"] = seconds;
  all["warnings"] = Json::arrayValue;
  for (const std::string& warning : warnings) all["warnings"].append(warning);
  null_what_is_not_finite(all);
  Json::StreamWriterBuilder style;
  style["indentation"] = "";
  return Json::writeString(style, all);
}

Json::Value MeshFacts::to_json() const {
  Json::Value all;
  all["points"] = Json::Int64{points};
  all["cells"] = Json::Int64{cells};
  all["blocks"] = Json::Int64{blocks};
  all["dimension"] = dimension;
  all["ranks"] = ranks;
  all["size"] = size;
  return all;
}

Json::Value matching_figures(const std::string& way, const std::string& array, std::int64_t points,
                             const std::string& how) {
  Json::Value all;
  all["way"] = way;
  all["array"] = array;
  all["points"] = Json::Int64{points};
  all["description"] = text(points, points == 1 ? " point was" : " points were", " matched ", how);
  return all;
}

std::int64_t report_validity(const Mesh& mesh, const Points& positions, const Partition& partition,
                             const Validity& validity,
                             const std::function<std::string(Index)>& name_cell, const char* advice,
                             Report& report) {
  Index own_cells = 0, own_inverted = 0, worst = kNone;
  double least = 1;
  for (Index cell = 0; cell < mesh.cell_count() && partition.owns_cell(cell); ++cell) {
    ++own_cells;
    least = std::min(least, validity.scaled_jacobian[cell]);
    if (validity.valid[cell]) continue;
    ++own_inverted;
    if (worst == kNone || validity.scaled_jacobian[cell] < validity.scaled_jacobian[worst])
      worst = cell;
  }
  const auto cells = static_cast<std::int64_t>(partition.sum(own_cells));
  const auto inverted = static_cast<std::int64_t>(partition.sum(own_inverted));
  report.figures["inverted_cells"] = Json::Int64{inverted};
  report.figures["worst_scaled_jacobian"] = partition.min(least);
  report.status = inverted == 0 ? Outcome::Valid : Outcome::Inverted;
  report.message = cells == 1 ? "The one cell is valid." : text("All ", cells, " cells are valid.");
  if (inverted == 0) return 0;
  const std::string where = worst == kNone ? ""
                                           : text(name_cell(worst), ", near ",
                                                  place(positions[mesh.cells[worst][0]]), '\0');
  // That of the lowest rank that has one.
  const std::vector<char> first =
      all_gather(partition.ranks(), std::vector<char>(where.begin(), where.end()));
  report.message = text(inverted, " of ", cells, inverted == 1 ? " cells is" : " cells are",
                        " inverted or flat. Look at ", first.data(), advice, '.');
  return inverted;
}

}  // namespace rbfmesh::formats
