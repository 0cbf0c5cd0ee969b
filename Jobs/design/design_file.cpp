#include "Jobs/design/design_file.h"

#include <json/reader.h>
#include <json/writer.h>

#include <set>

#include "Formats/io/input_file.h"
#include "Formats/io/numbers.h"
#include "Formats/io/transaction.h"
#include "Formats/io/words.h"
#include "Jobs/inputs/csv.h"
#include "Jobs/motions/patch_shaping.h"
#include "Jobs/patch_names.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

constexpr int kDesignVersion = 1;

/// In the order of NamedMotion::kind, and then of Measure.
std::vector<std::string> motion_types() {
  std::vector<std::string> types{"translate", "rotate", "scale", "offset", "bump", "lattice"};
  for (const Measure measure : kMeasures) types.emplace_back(measure_name(measure));
  return types;
}

/// One JSON object. A key that is never asked for is a mistake.
class Entries {
 public:
  Entries(const Json::Value& object, std::string owner)
      : object_(object), owner_(std::move(owner)) {
    if (!object.isObject()) throw InvalidInput(text(owner_, " must be an object, in braces."));
  }

  void rename(std::string owner) { owner_ = std::move(owner); }
  const std::string& owner() const { return owner_; }
  const Json::Value& operator[](const char* key) {
    if (std::count(asked_.begin(), asked_.end(), key) == 0) asked_.emplace_back(key);
    return object_[key];
  }
  bool has(const char* key) { return !(*this)[key].isNull(); }

  [[noreturn]] void refuse(const char* key, const std::string& wanted) const {
    throw InvalidInput(text(owner_, " needs '", key, "' to be ", wanted, '.'));
  }
  void finish() const {
    for (const std::string& key : object_.getMemberNames()) {
      if (std::count(asked_.begin(), asked_.end(), key) == 0)
        throw InvalidInput(
            text(owner_, " has no use for ", quote(key), ". It takes ", quote_all(asked_), '.'));
    }
  }

  std::string word(const char* key) {
    const Json::Value& value = (*this)[key];
    if (!value.isString() || value.asString().empty()) refuse(key, "text");
    return value.asString();
  }
  double length(const char* key, bool may_be_zero) {
    const Json::Value& value = (*this)[key];
    if (!is_number(value) || value.asDouble() < 0 || (value.asDouble() == 0 && !may_be_zero))
      refuse(key, may_be_zero ? "a length of 0 or more" : "a length above 0");
    return value.asDouble();
  }
  Vec3 point(const char* key) { return point_of((*this)[key], key, "three finite numbers"); }
  Points points(const char* key) {
    const char* wanted = "a list of points, of three finite numbers each";
    const Json::Value& value = (*this)[key];
    if (!value.isArray() || value.empty()) refuse(key, wanted);
    Points found;
    for (const Json::Value& entry : value) found.push_back(point_of(entry, key, wanted));
    return found;
  }
  Vec3 origin() { return has("origin") ? point("origin") : Vec3::Zero(); }
  Vec3 direction(const char* key) {
    Vec3 vector = point(key);
    if (!(vector.norm() > 0)) refuse(key, "a vector that is not zero");
    return vector;
  }
  Sphere sphere() { return {point("center"), length("radius", false)}; }
  Eigen::AlignedBox3d box(const char* key) {
    const char* wanted = "a low corner and then a high one, of three finite numbers each";
    const Json::Value& value = (*this)[key];
    if (!value.isArray() || value.size() != 2) refuse(key, wanted);
    const Eigen::AlignedBox3d found(point_of(value[0], key, wanted),
                                    point_of(value[1], key, wanted));
    if (found.isEmpty()) refuse(key, wanted);
    return found;
  }
  std::vector<std::int64_t> integers(const char* key, std::int64_t least, std::int64_t most,
                                     const std::string& wanted) {
    const Json::Value& value = (*this)[key];
    if (!value.isArray() || value.empty()) refuse(key, wanted);
    std::vector<std::int64_t> found;
    for (const Json::Value& entry : value) {
      if (!entry.isInt64() || entry.asInt64() < least || entry.asInt64() > most)
        refuse(key, wanted);
      found.push_back(entry.asInt64());
    }
    return found;
  }

  static bool is_number(const Json::Value& value) {
    return value.isNumeric() && std::abs(value.asDouble()) < 1e150;
  }

 private:
  Vec3 point_of(const Json::Value& value, const char* key, const char* wanted) const {
    if (!value.isArray() || value.size() != 3 ||
        !std::all_of(value.begin(), value.end(), is_number))
      refuse(key, wanted);
    return {value[0].asDouble(), value[1].asDouble(), value[2].asDouble()};
  }

  const Json::Value& object_;
  std::string owner_;
  std::vector<std::string> asked_;
};

Selection selection_of(Entries entries) {
  const bool is_box = entries.has("box"), is_sphere = entries.has("sphere");
  if (int{is_box} + int{is_sphere} + int{entries.has("points")} + int{entries.has("positions")} !=
      1)
    throw InvalidInput(
        text(entries.owner(), " needs one of 'box', 'sphere', 'points' and 'positions'."));
  Selection selection;
  if (is_box) {
    selection.part = entries.box("box");
  } else if (is_sphere) {
    Entries sphere(entries["sphere"], entries.owner() + "'s sphere");
    selection.part = sphere.sphere();
    sphere.finish();
  } else if (entries.has("positions")) {
    selection.part = entries.points("positions");
  } else {
    selection.part =
        entries.integers("points", 0, std::numeric_limits<Index>::max(), "indices from 0");
  }
  if (entries.has("blend")) selection.blend = entries.length("blend", true);
  entries.finish();
  return selection;
}

FreeForm free_form_of(Entries& entries) {
  const std::string wanted = text("three whole numbers from 1 to ", kMostControlPoints);
  const std::vector<std::int64_t> size = entries.integers("size", 1, kMostControlPoints, wanted);
  if (size.size() != 3) entries.refuse("size", wanted);
  return {Eigen::Matrix<std::int64_t, 3, 1>(size.data()).cast<int>(),
          entries.has("bounds") ? std::optional(entries.box("bounds")) : std::nullopt};
}

std::optional<Measure> measure_of(const std::string& type) {
  for (const Measure measure : kMeasures) {
    if (type == measure_name(measure)) return measure;
  }
  return std::nullopt;
}

NamedMotion motion_of(Entries entries) {
  NamedMotion motion{entries.word("name"), {}, {}, Offset()};
  entries.rename("The motion " + quote(motion.name));
  const std::string type = entries.word("type");
  const Json::Value& patches = entries["patches"];
  const auto is_name = [](const Json::Value& name) { return name.isString() || name.isInt(); };
  if (is_name(patches)) {
    motion.patches.push_back(patches.asString());
  } else if (patches.isArray() && std::all_of(patches.begin(), patches.end(), is_name)) {
    for (const Json::Value& name : patches) motion.patches.push_back(name.asString());
  }
  if (motion.patches.empty()) entries.refuse("patches", "a name, or a list of names");
  if (entries.has("select"))
    motion.selection.emplace(
        selection_of({entries["select"], "The selection of " + quote(motion.name)}));
  if (type == "translate") {
    motion.kind = Translate{entries.direction("direction")};
  } else if (type == "rotate") {
    motion.kind = Rotate{entries.direction("axis"), entries.origin()};
  } else if (type == "scale") {
    motion.kind = Scale{entries.origin(), entries.has("direction")
                                              ? std::optional(entries.direction("direction"))
                                              : std::nullopt};
  } else if (type == "bump") {
    motion.kind = Bump{entries.sphere()};
  } else if (type == "lattice") {
    motion.kind = free_form_of(entries);
  } else if (const std::optional<Measure> measure = measure_of(type)) {
    if (motion.selection)
      throw InvalidInput(
          text(entries.owner(), " is a dimension, which takes whole faces and no selection."));
    motion.kind = Dimension{*measure};
  } else if (type != "offset") {
    entries.refuse("type", "one of " + quote_all(motion_types()));
  }
  entries.finish();
  return motion;
}

// These spell JSON, with each number in the fewest digits.

std::string spelt(double number) {
  std::string digits;
  append_real(number, digits);
  return digits;
}
std::string spelt(std::int64_t number) { return std::to_string(number); }
std::string spelt(const Json::Value& value) {
  if (value.type() == Json::realValue) return spelt(value.asDouble());
  Json::StreamWriterBuilder builder;
  builder["indentation"] = "";
  builder["emitUTF8"] = true;
  return Json::writeString(builder, value);
}
std::string spelt(const std::string& word) { return spelt(Json::Value(word)); }
std::string spelt(const Vec3& point);
template <class List>
std::string spelt_list(const List& list) {
  std::string all;
  for (const auto& entry : list) all += (all.empty() ? "" : ", ") + spelt(entry);
  return '[' + all + ']';
}
std::string spelt(const Vec3& point) { return spelt_list(point); }
std::string spelt(const Eigen::AlignedBox3d& box) {
  return text('[', spelt(box.min()), ", ", spelt(box.max()), ']');
}
template <class T>
std::string member(const char* key, const T& value) {
  return text(", \"", key, "\": ", spelt(value));
}
template <class T>
std::string member(const char* key, const std::optional<T>& value) {
  return value ? member(key, *value) : "";
}

struct Members {
  std::string operator()(const Translate& m) const { return member("direction", m.direction); }
  std::string operator()(const Rotate& m) const {
    return member("axis", m.axis) + member("origin", m.origin);
  }
  std::string operator()(const Scale& m) const {
    return member("origin", m.origin) + member("direction", m.direction);
  }
  std::string operator()(const Offset& /*m*/) const { return ""; }
  std::string operator()(const Dimension& /*m*/) const { return ""; }
  std::string operator()(const Bump& m) const {
    return member("center", m.extent.center) + member("radius", m.extent.radius);
  }
  std::string operator()(const FreeForm& m) const {
    return member("size", Vec3(m.size.cast<double>())) + member("bounds", m.bounds);
  }
  std::string operator()(const Eigen::AlignedBox3d& box) const { return "\"box\": " + spelt(box); }
  std::string operator()(const Sphere& sphere) const {
    return text("\"sphere\": {", (*this)(Bump{sphere}).substr(2), '}');
  }
  std::string operator()(const Points& points) const {
    return "\"positions\": " + spelt_list(points);
  }
  std::string operator()(const std::vector<std::int64_t>& points) const {
    return "\"points\": " + spelt_list(points);
  }
};

}  // namespace

std::string motion_type(const NamedMotion& motion) {
  const auto* dimension = std::get_if<Dimension>(&motion.kind);
  return dimension != nullptr ? measure_name(dimension->measure)
                              : motion_types()[motion.kind.index()];
}

Json::Value parse_json(std::string_view json) {
  Json::CharReaderBuilder builder;
  builder["rejectDupKeys"] = builder["failIfExtra"] = true;
  builder["allowSpecialFloats"] = true;  // so that they are refused by name
  const std::unique_ptr<Json::CharReader> reader(builder.newCharReader());
  Json::Value root;
  std::string fault;
  try {
    if (reader->parse(json.data(), json.data() + json.size(), &root, &fault)) return root;
  } catch (const Json::Exception& error) {
    fault = error.what();
  }
  // JsonCpp lists "* Line 1, Column 2", and below that the cause.
  std::vector<std::string_view> lines;
  split(fault, '\n', lines);
  lines.resize(2);
  throw InvalidInput(text("The design is not JSON. ",
                          printable(lines[0].substr(starts_with(lines[0], "* ") ? 2 : 0)), ": ",
                          printable(lines[1])));
}

Design parse_design(std::string_view json) {
  const Json::Value root = parse_json(json);
  Entries entries(root, "The design");
  if (const Json::Value& version = entries["version"];
      !version.isNull() && version != kDesignVersion) {
    throw InvalidInput(text("The design is of version ", quote(spelt(version)),
                            ", and this RBFMesh reads version ", kDesignVersion,
                            ". Use a later release."));
  }
  Design design;
  const Json::Value& motions = entries["motions"];
  if (!motions.isArray() || motions.empty())
    entries.refuse("motions", "a list of one motion or more");
  std::set<std::string> names;
  for (const Json::Value& motion : motions) {
    design.motions.push_back(motion_of({motion, text("Motion ", design.motions.size() + 1)}));
    if (!names.insert(design.motions.back().name).second)
      throw InvalidInput(text("Two motions are called ", quote(design.motions.back().name), '.'));
  }
  const Json::Value& properties = entries["properties"];
  if (!properties.isNull() && !properties.isObject())
    entries.refuse("properties", "an object, in braces");
  const Json::Value& values = entries["values"];
  if (!values.isNull() &&
      (!values.isObject() || !std::all_of(values.begin(), values.end(), Entries::is_number)))
    entries.refuse("values", "an object with a finite number for each name");
  for (const std::string& name : values.getMemberNames())
    design.values[name] = values[name].asDouble();
  design.start_values();
  entries.finish();
  design.set_properties(properties);
  return design;
}

std::string design_text(const Design& design) {
  std::string all = text("{\n  \"version\": ", kDesignVersion, ",\n  \"motions\": [");
  for (const NamedMotion& motion : design.motions) {
    all += text(&motion == design.motions.data() ? "" : ",",
                "\n    {\"name\": ", spelt(motion.name), member("type", motion_type(motion)),
                ", \"patches\": ", spelt_list(motion.patches), std::visit(Members(), motion.kind));
    if (const std::optional<Selection>& selection = motion.selection)
      all += text(",\n     \"select\": {", std::visit(Members(), selection->part),
                  member("blend", selection->blend), '}');
    all += '}';
  }
  std::string properties;
  for (const std::string& name : design.properties.getMemberNames())
    properties +=
        text(properties.empty() ? "" : ", ", spelt(name), ": ", spelt(design.properties[name]));
  std::string values;
  for (const auto& [name, value] : design.values)
    values += text(values.empty() ? "" : ", ", spelt(name), ": ", spelt(value));
  return text(all, "\n  ],\n", values.empty() ? "" : text("  \"values\": {", values, "},\n"),
              "  \"properties\": {", properties, "}\n}\n");
}

Design read_design(const fs::path& path) {
  const auto lines = text_lines(InputFile(path).content());
  if (!lines) refuse(path, "this is not a text file, so it is no design.");
  std::string json;
  for (const std::string& line : *lines) json += line + '\n';
  try {
    return parse_design(json);
  } catch (const InvalidInput& error) {
    refuse(path, error.what());
  }
}

void write_design(const Design& design, const fs::path& path) {
  if (path.empty()) throw WriteError("No file name is given to write to.");
  const fs::path target = located(path);
  Transaction transaction(target.parent_path());
  transaction.write(target, design_text(design));
  transaction.commit();
}

}  // namespace rbfmesh::jobs
