#include "Filters/Job/Job.h"

#include <json/reader.h>

#include <cstring>

namespace rbfmesh::filters {

std::set<std::string> AllTexts(Communicator* ranks, const std::set<std::string>& own) {
  std::vector<char> letters;
  for (const std::string& name : own)
    letters.insert(letters.end(), name.c_str(), name.c_str() + name.size() + 1);
  letters = all_gather(ranks, letters);
  std::set<std::string> all;
  for (std::size_t at = 0; at < letters.size(); at += std::strlen(&letters[at]) + 1)
    all.insert(&letters[at]);
  return all;
}

Report FirstReport(Communicator* ranks, const Report& own) {
  if (!ranks) return own;
  Report report;
  Json::Reader().parse(FirstText(ranks, RankOf(ranks) == 0 ? own.to_json() : ""), report.figures);
  const Json::Value& status = report.figures["status"];
  report.status = status == "Valid"         ? Outcome::Valid
                  : status == "Overlapping" ? Outcome::Overlapping
                                            : Outcome::Inverted;
  report.message = report.figures["message"].asString();
  for (const Json::Value& warning : report.figures["warnings"])
    report.warnings.push_back(warning.asString());
  return report;
}

}  // namespace rbfmesh::filters
