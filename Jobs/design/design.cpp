#include "Jobs/design/design.h"

#include "Formats/io/numbers.h"
#include "Formats/io/words.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

/// Of "1.2.0.y".
std::optional<Index> place_of_move(const FreeForm& lattice, std::string_view spelt) {
  std::vector<std::string_view> parts;
  split(spelt, '.', parts);
  if (parts.size() != 4 || parts[3].size() != 1 || !contains("xyz", parts[3])) return std::nullopt;
  Index point = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const std::int64_t index = parse_integer(parts[axis]).value_or(-1);
    if (index < 0 || index >= lattice.size[axis]) return std::nullopt;
    point = point * lattice.size[axis] + static_cast<Index>(index);
  }
  return 3 * point + (parts[3][0] - 'x');
}

/// As Settings::set() takes it.
std::string spelt_property(const std::string& name, const Json::Value& value) {
  const auto single = [&](const Json::Value& entry) {
    if (entry.isArray() || entry.isObject())
      throw InvalidInput(text("The property ", quote(name), " has a list within a list."));
    return entry.isNull() ? "None" : entry.asString();
  };
  if (!value.isArray() && !value.isObject()) return single(value);
  std::string list;
  for (auto entry = value.begin(); entry != value.end(); ++entry)
    list += (value.isObject() ? entry.name() + '\0' : "") + single(*entry) + '\0';
  return list;
}

}  // namespace

Index NamedMotion::value_count() const {
  const auto* lattice = std::get_if<FreeForm>(&kind);
  return lattice != nullptr ? 3 * lattice->size.prod() : 1;
}

Values Design::rest_values() const {
  Values values;
  for (const NamedMotion& motion : motions)
    values.insert(values.end(), motion.value_count(), motion.rest_value());
  return values;
}

Index Design::find_value(const std::string& name) const {
  std::vector<std::string> names;
  Index first = 0;
  for (const NamedMotion& motion : motions) {
    const auto* lattice = std::get_if<FreeForm>(&motion.kind);
    if (lattice == nullptr && motion.name == name) return first;
    if (lattice != nullptr && starts_with(name, motion.name + '.')) {
      if (const auto move = place_of_move(*lattice, name.substr(motion.name.size() + 1)))
        return first + *move;
    }
    names.push_back(lattice == nullptr
                        ? motion.name
                        : text(motion.name, ".0.0.0.x to .", lattice->size.x() - 1, '.',
                               lattice->size.y() - 1, '.', lattice->size.z() - 1, ".z"));
    first += motion.value_count();
  }
  throw InvalidInput(
      text("The design has no value ", quote(name), ". It has ", quote_all(names), '.'));
}

Values Design::values_from(const std::vector<std::string>& list) const {
  Values values = rest_values();
  for (std::size_t k = 0; k + 1 < list.size(); k += 2) {
    if (list[k].empty() && list[k + 1].empty()) continue;
    const Index place = find_value(list[k]);
    const std::optional<double> number = parse_real(trim(list[k + 1]));
    if (!number) {
      throw InvalidInput(text("The value of ", quote(list[k]), " is ", quote(list[k + 1]),
                              ", but must be a finite number."));
    }
    values[place] = *number;
  }
  return values;
}

Json::Value Design::by_name(const Values& values) const {
  Json::Value all;
  auto next = values.begin();
  for (const NamedMotion& motion : motions) {
    Json::Value list;
    for (Index k = 0; k < motion.value_count(); ++k) list.append(*next++);
    all[motion.name] = std::holds_alternative<FreeForm>(motion.kind) ? list : list[0];
  }
  return all;
}

void Design::set_properties(const Json::Value& given) {
  for (const std::string& name : given.getMemberNames()) {
    for (const std::string& old : properties.getMemberNames()) {
      if (bare(old) == bare(name)) properties.removeMember(old);
    }
    properties[name] = given[name];
  }
  settings();
}

Settings Design::settings() const {
  Settings settings;
  for (const std::string& name : properties.getMemberNames()) {
    const Json::Value& value = properties[name];
    const auto is_label = [](const Json::Value& entry) {
      return entry.isInt64() || entry.isBool();
    };
    if (bare(name) == "RIGIDCELLS" && value.isArray() &&
        std::all_of(value.begin(), value.end(), is_label)) {
      std::vector<std::int64_t>& labels = settings.options.adapt.conditions.rigid_cells;
      labels.clear();
      for (const Json::Value& label : value) labels.push_back(label.asInt64());
    } else {
      settings.set(Task::Morph, name, spelt_property(name, value));
    }
  }
  return settings;
}

}  // namespace rbfmesh::jobs
