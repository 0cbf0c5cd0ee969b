#include "Jobs/report/report.h"

#include <json/writer.h>

#include <array>
#include <cmath>

#include "Core/support/error.h"

namespace rbfmesh::jobs {
namespace {

/// JSON has no words for infinity or NaN.
void null_what_is_not_finite(Json::Value& value) {
  if (value.type() == Json::realValue && !std::isfinite(value.asDouble())) value = Json::Value();
  for (Json::Value& member : value) null_what_is_not_finite(member);
}

}  // namespace

Json::Value coordinates_of(const Vec3& point) {
  Json::Value list(Json::arrayValue);
  for (const double x : point) list.append(x);
  return list;
}

const char* Report::status_name() const {
  constexpr std::array kNames{"NotRun", "Valid",     "Inverted", "Overlapping",
                              "Error",  "Cancelled", "Missed"};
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

}  // namespace rbfmesh::jobs
