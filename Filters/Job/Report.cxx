#include "Filters/Job/Report.h"

#include <array>
#include <cmath>

namespace rbfmesh::filters {
namespace {

/// JSON has no words for infinity or NaN.
void NullWhatIsNotFinite(Json::Value& value) {
  if (value.type() == Json::realValue && !std::isfinite(value.asDouble())) value = Json::Value();
  for (Json::Value& member : value) NullWhatIsNotFinite(member);
}

}  // namespace

const char* Report::StatusName() const {
  constexpr std::array names{"NotRun", "Valid", "Inverted", "Error", "Cancelled"};
  return names.at(static_cast<std::size_t>(this->Status));
}

std::string Report::ToJson() const {
  Json::Value all = this->Figures;
  all["status"] = this->StatusName();
  all["message"] = this->Message;
  all["seconds"] = this->Seconds;
  all["warnings"] = Json::arrayValue;
  for (const std::string& warning : this->Warnings) all["warnings"].append(warning);
  NullWhatIsNotFinite(all);
  Json::StreamWriterBuilder style;
  style["indentation"] = "";
  return Json::writeString(style, all);
}

}  // namespace rbfmesh::filters
