#include "Jobs/design/design.h"

#include "Core/rbf/point_search.h"
#include "Core/support/parallel.h"
#include "Core/support/smooth_step.h"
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

/// The reverse of that.
std::string name_of_move(const FreeForm& lattice, Index place) {
  const Index point = place / 3, rows = lattice.size.y(), columns = lattice.size.z();
  return text(point / columns / rows, '.', point / columns % rows, '.', point % columns, '.',
              "xyz"[place % 3]);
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

std::vector<double> Selection::weights(const Points& points) const {
  std::vector<double> found(points.size(), 1);
  const auto* box = std::get_if<Eigen::AlignedBox3d>(&part);
  const auto* sphere = std::get_if<Sphere>(&part);
  const PointTree listed(box == nullptr && sphere == nullptr ? std::get<Points>(part) : Points());
  parallel_for(count(points), [&](Index k) {
    const double distance = box != nullptr ? box->exteriorDistance(points[k])
                            : sphere != nullptr
                                ? (points[k] - sphere->center).norm() - sphere->radius
                                : listed.distance(points[k]);
    // A point on the edge of the selection is in it, whatever its rounding.
    if (distance > 1e-12 * points[k].norm())
      found[k] = distance < blend ? smooth_step(1 - distance / blend) : 0;
  });
  return found;
}

const char* measure_name(Measure measure) {
  return measure == Measure::Radius      ? "radius"
         : measure == Measure::Thickness ? "thickness"
                                         : "gap";
}

Index NamedMotion::value_count() const {
  const auto* lattice = std::get_if<FreeForm>(&kind);
  return lattice != nullptr ? 3 * lattice->size.prod() : 1;
}

double NamedMotion::rest_value() const {
  if (const auto* dimension = std::get_if<Dimension>(&kind)) return dimension->at_rest;
  return std::holds_alternative<Scale>(kind) ? 1 : 0;
}

Values Design::rest_values() const {
  Values all;
  for (const NamedMotion& motion : motions)
    all.insert(all.end(), motion.value_count(), motion.rest_value());
  return all;
}

Values Design::start_values() const {
  Values all = rest_values();
  for (const auto& [name, value] : values) all[find_value(name)] = value;
  return all;
}

void Design::keep_values(const Values& all) {
  values.clear();
  auto next = all.begin();
  for (const NamedMotion& motion : motions) {
    const auto* lattice = std::get_if<FreeForm>(&motion.kind);
    for (Index k = 0; k < motion.value_count(); ++k, ++next) {
      if (*next != motion.rest_value())
        values[motion.name + (lattice != nullptr ? '.' + name_of_move(*lattice, k) : "")] = *next;
    }
  }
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
  Values all = start_values();
  for (std::size_t k = 0; k + 1 < list.size(); k += 2) {
    if (list[k].empty() && list[k + 1].empty()) continue;
    const Index place = find_value(list[k]);
    const std::optional<double> number = parse_real(trim(list[k + 1]));
    if (!number) {
      throw InvalidInput(text("The value of ", quote(list[k]), " is ", quote(list[k + 1]),
                              ", but must be a finite number."));
    }
    all[place] = *number;
  }
  return all;
}

Json::Value Design::by_name(const Values& all) const {
  Json::Value named;
  auto next = all.begin();
  for (const NamedMotion& motion : motions) {
    Json::Value list;
    for (Index k = 0; k < motion.value_count(); ++k) list.append(*next++);
    named[motion.name] = std::holds_alternative<FreeForm>(motion.kind) ? list : list[0];
  }
  return named;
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
