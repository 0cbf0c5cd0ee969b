#include "Formats/abaqus/model.h"

#include <set>

#include "Formats/abaqus/abaqus_joints.h"
#include "Formats/abaqus/element_types.h"
#include "Formats/io/scanner.h"

namespace rbfmesh::formats {
namespace {

std::string spell_abaqus_name(const std::string& name, std::string_view /*line_end*/) {
  return name.find_first_of(" ,") == std::string::npos ? name : '"' + name + '"';
}

/// Splits at the commas that are not in quotes.
std::vector<std::string_view> split_parameters(std::string_view line) {
  std::vector<std::string_view> fields;
  bool quoted = false;
  for (std::size_t begin = 0, end = 0; end <= line.size(); ++end) {
    if (end < line.size() && line[end] == '"') quoted = !quoted;
    if (end < line.size() && (quoted || line[end] != ',')) continue;
    fields.push_back(trim(line.substr(begin, end - begin)));
    begin = end + 1;
  }
  return fields;
}

std::optional<Dependent> data_of_old_shape(const AbaqusBlock& block) {
  const std::string &keyword = block.keyword, type = bare(block.value("TYPE"));
  if (keyword == "INITIALCONDITIONS" && (type == "REFCOORDINATE" || type == "NODEREFCOORDINATE"))
    return stale_data("*INITIAL CONDITIONS, TYPE=REF COORDINATE", "reference coordinates");
  if (keyword == "NORMAL") return stale_data("*NORMAL", "directions");
  if (keyword == "SURFACE" && (type == "SEGMENTS" || type == "CYLINDER" || type == "REVOLUTION"))
    return stale_data("An analytical *SURFACE", "points");
  if (keyword == "DISTRIBUTION") return stale_data("*DISTRIBUTION", "values at each element");
  return std::nullopt;
}

class Parser {
 public:
  explicit Parser(Deck& deck) : deck_(deck), part_(&model_.parts.front()) {}

  AbaqusModel parse() {
    read(0);
    end_block();
    if (part_ != &model_.parts.front())
      deck_.fail({0, deck_.file(0).content().size()},
                 "the file ends within a part or an instance.");
    if (!unknown_types_.empty()) model_.warnings.push_back(unchecked_warning(unknown_types_));
    return std::move(model_);
  }

 private:
  enum class Data { Ignored, Kept, Nodes, Elements };

  void read(Index file) {
    for (Scanner in(deck_.file(file)); !in.at_end();) {
      const std::string_view line = trim(in.line());
      if (line.empty() || starts_with(line, "**")) continue;
      if (line[0] == '*') {
        read_keyword(file, line, in);
      } else if (data_ == Data::Nodes) {
        read_node(file, line);
      } else if (data_ == Data::Elements) {
        read_element(file, line);
      } else if (data_ == Data::Kept) {
        block_.lines.emplace_back(file, line);
      }
    }
  }

  void read_keyword(Index file, std::string_view line, Scanner& in) {
    AbaqusBlock block;
    block.place = {file, in.file().offset_of(line)};
    std::vector<std::string_view> fields = split_parameters(line);
    // A comma at the end continues the line, but CalculiX's decks also have stray ones.
    while (fields.back().empty()) {
      Scanner ahead = in;
      ahead.skip_space();
      const std::string_view next = ahead.line();
      if (next.empty() || !is_letter(next[0]) || !(contains(next, "=") || bare(next) == "GENERATE"))
        break;
      for (const std::string_view field : split_parameters(next)) fields.push_back(field);
      in = ahead;
    }
    block.keyword = bare(fields[0]);
    std::optional<Include> input;
    for (std::size_t k = 1; k < fields.size(); ++k) {
      const std::size_t equals = std::min(fields[k].find('='), fields[k].size());
      const std::string name = bare(fields[k].substr(0, equals));
      const std::string_view value = trim(fields[k].substr(std::min(equals + 1, fields[k].size())));
      block.parameters[name] = unquote(value);
      if (name != "INPUT") continue;
      const std::size_t at = in.file().offset_of(value);
      input = {{file, at}, at + value.size(), std::string(unquote(value)), spell_abaqus_name};
    }
    // These two name results or databases, which are not text.
    if (block.keyword == "SUBMODEL" || block.keyword == "CRACKPROPAGATION") input.reset();
    if (block.keyword != "INCLUDE") {
      end_block();
      block_ = std::move(block);
      begin_block();
    } else if (!input) {
      deck_.fail(block.place, "*INCLUDE needs the parameter INPUT.");
    }
    if (input) deck_.include(*input, [&](Index included) { read(included); });
  }

  void begin_block() {
    static const std::set<std::string> kept{
        "NSET",       "ELSET", "SURFACE", "BOUNDARY", "SYSTEM", "INSTANCE", "CYCLICSYMMETRYMODEL",
        "ORIENTATION"};
    static const std::set<std::string> generators{"NGEN",  "NFILL",  "NCOPY", "NMAP",
                                                  "ELGEN", "ELCOPY", "IMPORT"};
    const std::string& keyword = block_.keyword;
    data_ = kept.count(keyword) > 0 || declares_joints(keyword) || ends_with(keyword, "SECTION")
                ? Data::Kept
                : Data::Ignored;
    if (generators.count(keyword) > 0) {
      deck_.fail(block_.place,
                 text('*', keyword, " makes nodes or elements that have no line of ",
                      "their own, so they could not be written back. List them in full."));
    }
    if (std::optional<Dependent> stale = data_of_old_shape(block_))
      deck_.dependents.push_back(std::move(*stale));
    if (keyword == "NODE") begin_nodes();
    if (keyword == "ELEMENT") begin_elements();
    if (keyword == "INSTANCE") begin_instance();
    if (keyword == "PART") {
      part_ = &model_.parts.emplace_back();
      part_->name = block_.value("NAME");
      named_parts_[upper(part_->name)] = part_;
    }
    if (keyword == "ENDPART" || keyword == "ENDINSTANCE") part_ = &model_.parts.front();
    if (ends_with(keyword, "PART") || ends_with(keyword, "INSTANCE")) system_.reset();
    if (keyword == "ENDINSTANCE") shared_part_ = false;
  }

  void begin_nodes() {
    own_part();
    data_ = Data::Nodes;
    const std::string system = upper(block_.value("SYSTEM"));
    frame_ = system_ || system == "C" || system == "S" ? count(deck_.nodes.frames) : kNone;
    if (frame_ == kNone) return;
    deck_.nodes.frames.push_back(
        {system_.value_or(Eigen::Affine3d::Identity()), system == "C"   ? Coordinates::Cylindrical
                                                        : system == "S" ? Coordinates::Elevation
                                                                        : Coordinates::Cartesian});
  }

  void begin_elements() {
    own_part();
    std::string name = upper(block_.value("TYPE"));
    if (name.empty()) deck_.fail(block_.place, "*ELEMENT needs the parameter TYPE.");
    name.erase(std::remove(name.begin(), name.end(), ' '), name.end());
    type_ = abaqus_type(name);
    data_ = type_.cell ? Data::Elements : Data::Kept;
    if (!type_.cell) block_.keyword = kOtherElements;
    if (!type_.cell && !type_.is_connector) unknown_types_.insert(name);
  }

  void begin_instance() {
    const auto part = named_parts_.find(upper(block_.value("PART")));
    if (part == named_parts_.end())
      deck_.fail(block_.place, text("there is no part ", quote(block_.value("PART")), '.'));
    part_ = part->second;
    shared_part_ = true;
    model_.instances.push_back({block_.value("NAME"), block_.place, part_});
  }

  /// An instance that adds to its part gets a copy of it.
  void own_part() {
    if (!std::exchange(shared_part_, false)) return;
    deck_.repeat(block_.place, 64 * (part_->nodes.size() + part_->elements.node_count()));
    model_.instances.back().part = part_ = &model_.parts.emplace_back(*part_);
  }

  /// The numbers on a data line of the block at hand, filled up with zeros.
  std::vector<double> numbers(std::size_t line, std::size_t size) {
    std::vector<double> values(size, 0);
    if (line >= block_.lines.size()) return values;
    split(block_.lines[line].second, ',', fields_);
    for (std::size_t k = 0; k < std::min(size, fields_.size()); ++k)
      values[k] = real_in(deck_.file(block_.lines[line].first), fields_[k], "a number", 0);
    return values;
  }

  void end_system() {
    system_.reset();
    if (block_.lines.empty()) return;
    const std::vector<double> first = numbers(0, 6);
    const Vec3 origin(first.data()), x = Vec3(&first[3]) - origin;
    if (fields_.size() <= 3 || fields_[3].empty()) {
      system_ = Eigen::Affine3d(Eigen::Translation3d(origin));
    } else if (block_.lines.size() == 1) {
      system_ = axes_at(origin, 2, Vec3::UnitZ(), 0, x);
    } else {
      system_ = axes_at(origin, 0, x, 1, Vec3(numbers(1, 3).data()) - origin);
    }
    if (!system_) deck_.fail(block_.place, "the points of this *SYSTEM do not define axes.");
  }

  void end_block() {
    if (!pending_.empty()) {
      deck_.fail(pending_place_, text("element ", pending_[0], " has ", pending_.size() - 1,
                                      " nodes, but its type has ", type_.cell->listed, '.'));
    }
    if (block_.keyword == "SYSTEM") {
      end_system();
    } else if (block_.keyword == "INSTANCE") {
      const std::vector<double> shift = numbers(0, 3), turn = numbers(1, 7);
      const Vec3 from(turn.data()), axis = Vec3(&turn[3]) - from;
      if (turn[6] != 0 && axis.isZero(0)) deck_.fail(block_.place, "the rotation has no axis.");
      model_.instances.back().placement =
          rotation_about(from, axis, turn[6] * kDegree) * Eigen::Translation3d(Vec3(shift.data()));
    } else if (data_ != Data::Ignored) {
      own_part();
      part_->blocks.push_back(std::move(block_));
    }
  }

  void read_node(Index number, std::string_view line) {
    const InputFile& file = deck_.file(number);
    split(line, ',', fields_);
    const std::int64_t node = integer_in(file, fields_[0], "a node number");
    NodeRecord record{Vec3::Zero(), file.offset_of(fields_[0]) + fields_[0].size(), number, frame_};
    for (int axis = 0; axis < std::min(3, count(fields_) - 1); ++axis)
      record.local[axis] = real_in(file, fields_[axis + 1], "a coordinate", 0);
    if (count(fields_) > 4 && !fields_[4].empty() && !std::exchange(has_normals_, true))
      deck_.dependents.push_back(stale_data("A *NODE with more than three numbers", "normals"));
    Index place = part_->node_places.find(node);
    if (place == kNone) {
      part_->node_places.set(node, place = count(part_->nodes));
      part_->nodes.emplace_back();
      part_->node_numbers.push_back(node);
    }
    part_->nodes[place] = record;  // the last definition counts
    if (block_.has("NSET")) block_.defined.push_back(place);
  }

  void read_element(Index number, std::string_view line) {
    const InputFile& file = deck_.file(number);
    if (pending_.empty()) pending_place_ = {number, file.offset_of(line)};
    split(line, ',', fields_);
    for (const std::string_view field : fields_) {
      if (field.empty()) continue;
      if (count(pending_) <= type_.cell->listed) {
        pending_.push_back(integer_in(file, field, "an element or node number"));
      } else if (const auto extra = parse_integer(field)) {
        part_->orienting_nodes.push_back(*extra);
      }
    }
    const CellType* cell = type_.cell;
    const bool lacks_some =
        count(pending_) <= cell->listed || std::count(pending_.begin(), pending_.end(), 0) > 0;
    if (type_.least && lacks_some && !(ends_with(line, ",") && count(pending_) <= cell->listed))
      cell = type_.least;
    if (count(pending_) <= cell->listed) return;
    part_->orienting_nodes.insert(part_->orienting_nodes.end(), pending_.begin() + 1 + cell->listed,
                                  pending_.end());
    if (block_.has("ELSET")) block_.defined.push_back(count(part_->elements.all()));
    part_->elements.add({cell, pending_[0], type_.is_shell ? 1 : 0, pending_place_}, &pending_[1]);
    pending_.clear();
  }

  Deck& deck_;
  AbaqusModel model_;
  AbaqusPart* part_;
  bool shared_part_ = false, has_normals_ = false;
  std::map<std::string, AbaqusPart*> named_parts_;
  std::set<std::string> unknown_types_;
  std::optional<Eigen::Affine3d> system_;
  // Of the block at hand.
  AbaqusBlock block_;
  Data data_ = Data::Ignored;
  Index frame_ = kNone;
  AbaqusType type_;
  std::vector<std::int64_t> pending_;  // an element's number and its nodes so far
  Place pending_place_;
  std::vector<std::string_view> fields_;
};

}  // namespace

AbaqusModel parse_abaqus(Deck& deck) { return Parser(deck).parse(); }

}  // namespace rbfmesh::formats
