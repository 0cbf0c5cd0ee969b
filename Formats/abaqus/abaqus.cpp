#include "Formats/abaqus/abaqus.h"

#include <set>

#include "Core/quality/samples.h"
#include "Core/support/parallel.h"
#include "Formats/abaqus/abaqus_joints.h"
#include "Formats/abaqus/element_types.h"
#include "Formats/abaqus/model.h"
#include "Formats/io/scanner.h"
#include "Formats/mesh/periodic.h"

namespace rbfmesh::formats {
namespace {

/// CalculiX reads 20 characters of a number, and drops the rest without a word.
constexpr std::size_t kFieldWidth = 20;

enum class Kind { Nodes, Elements };

/// Places the instances, and then resolves the sets.
class Assembler {
 public:
  explicit Assembler(const fs::path& path)
      : deck_(std::make_shared<Deck>(path)), model_(parse_abaqus(*deck_)) {}

  SolverMesh assemble() {
    std::vector<AbaqusInstance>& instances = model_.instances;
    for (std::size_t k = 1, placed = instances.size(); placed == 0 && k < model_.parts.size(); ++k)
      instances.push_back({model_.parts[k].name, {}, &model_.parts[k]});
    instances.push_back({"", {}, &model_.parts.front()});
    for (const AbaqusInstance& instance : instances) add_instance(instance);
    builder_.result.mesh.points = deck_->nodes.positions();
    for (Scope& scope : scopes_) {
      for (const AbaqusBlock& block : scope.instance->part->blocks) read_block(scope, block);
      name_sets(scope);
    }
    add_cyclic_symmetry();
    JointList joints;
    for (const Scope& scope : scopes_) add_joints(scope, joints);
    deck_->nodes.rewrite = [](const NodeEdit& node) { return rewrite_commas(node, kFieldWidth); };
    builder_.result.warnings = model_.warnings;
    builder_.result.source = deck_;
    SolverMesh mesh = builder_.finish(deck_->file(0), MeshBuilder::Lower::Elements);
    joints.finish(mesh);
    const std::set<std::string>& materials =
        with_sections_.empty() ? with_elements_ : with_sections_;
    for (Region& region : mesh.regions)
      region.is_selection = materials.count(upper(region.name)) == 0;
    return mesh;
  }

 private:
  struct Set {
    std::string name;
    std::vector<Index> members;  // points, or places in `elements_`
  };
  struct Scope {
    const AbaqusInstance* instance;
    Index first_point, first_element;
    Numbering element_places;
    std::map<std::pair<Kind, std::string>, Set> sets;
  };
  struct PlacedElement {
    CellRef cell;
    bool is_shell;
  };

  void add_instance(const AbaqusInstance& instance) {
    const AbaqusPart& part = *instance.part;
    NodeRecords& nodes = deck_->nodes;
    deck_->repeat(instance.place, 16 * part.nodes.size() + 2 * part.elements.node_count() + 64);
    Scope& scope =
        scopes_.emplace_back(Scope{&instance, count(nodes.records), count(elements_), {}, {}});
    named_scopes_[upper(instance.name)] = &scope;
    const bool is_moved = !instance.placement.matrix().isIdentity(0);
    std::map<Index, Index> frames;
    for (NodeRecord record : part.nodes) {
      if (is_moved) {
        const auto [entry, is_new] = frames.try_emplace(record.frame, count(nodes.frames));
        if (is_new) {
          Frame frame = record.frame == kNone ? Frame() : nodes.frames[record.frame];
          frame.placement = instance.placement * frame.placement;
          nodes.frames.push_back(frame);
        }
        record.frame = entry->second;
      }
      nodes.records.push_back(record);
    }
    std::vector<std::int64_t>& numbers = builder_.result.node_numbers;
    numbers.insert(numbers.end(), part.node_numbers.begin(), part.node_numbers.end());
    const auto cells = part.elements.build(*deck_, part.node_places, scope.first_point, builder_);
    for (Index k = 0; k < count(cells); ++k) {
      scope.element_places.set(part.elements.all()[k].number, k);
      elements_.push_back({cells[k], part.elements.all()[k].label != 0});
    }
    if (!instance.name.empty()) builder_.group(instance.name).cells = cells;
  }

  static const Numbering& numbering(const Scope& scope, Kind kind) {
    return kind == Kind::Nodes ? scope.instance->part->node_places : scope.element_places;
  }
  static Index first_of(const Scope& scope, Kind kind) {
    return kind == Kind::Nodes ? scope.first_point : scope.first_element;
  }

  /// Appends what a field names: a number or a set, perhaps after "INSTANCE.". Like CalculiX, it
  /// passes over what is not defined.
  void append_named(const Scope& scope, Kind kind, std::string_view field, const Place& place,
                    std::vector<Index>& members) const {
    if (const std::optional<std::int64_t> number = parse_integer(field)) {
      const Index found = numbering(scope, kind).find(*number);
      if (found != kNone) members.push_back(first_of(scope, kind) + found);
    } else if (const auto set = scope.sets.find({kind, upper(unquote(field))});
               set != scope.sets.end()) {
      deck_->repeat(place, set->second.members.size());
      members.insert(members.end(), set->second.members.begin(), set->second.members.end());
    } else if (const std::size_t dot = field.rfind('.'); dot != std::string_view::npos) {
      const auto inner = named_scopes_.find(upper(unquote(field.substr(0, dot))));
      if (inner != named_scopes_.end())
        append_named(*inner->second, kind, field.substr(dot + 1), place, members);
    }
  }

  /// Calls visit(file) with `fields_` set to each data line's.
  template <class Visit>
  void for_each_line(const AbaqusBlock& block, const Visit& visit) {
    for (const auto& [file, line] : block.lines) {
      check_cancelled();
      split(line, ',', fields_);
      visit(deck_->file(file));
    }
  }

  void read_set(Scope& scope, const AbaqusBlock& block, Kind kind, const char* parameter) {
    const auto named = named_scopes_.find(upper(block.value("INSTANCE")));
    const Scope& from =
        block.has("INSTANCE") && named != named_scopes_.end() ? *named->second : scope;
    std::vector<Index> members;
    for (const Index place : block.defined) members.push_back(first_of(scope, kind) + place);
    for_each_line(block, [&](const InputFile& file) {
      if (!block.has("GENERATE") || fields_.size() < 2) {
        for (const std::string_view field : fields_)
          append_named(from, kind, field, block.place, members);
        return;
      }
      const std::int64_t first = integer_in(file, fields_[0], "the first number");
      const std::int64_t last = integer_in(file, fields_[1], "the last number", first);
      const std::int64_t step = fields_.size() > 2 ? integer_in(file, fields_[2], "a step", 1) : 1;
      const std::size_t before = members.size();
      numbering(from, kind)
          .for_range(first, last, std::max<std::int64_t>(step, 1),
                     [&](Index place) { members.push_back(first_of(from, kind) + place); });
      deck_->repeat(block.place, members.size() - before);
    });
    if (block.keyword == "NSET" && block.has("ELSET")) {
      std::vector<Index> elements;
      append_named(from, Kind::Elements, block.value("ELSET"), block.place, elements);
      for (const Index element : elements) append_nodes(elements_[element].cell, members);
    }
    if (!block.has(parameter)) return;
    Set& set = scope.sets[{kind, upper(block.value(parameter))}];
    if (set.name.empty()) set.name = block.value(parameter);
    make_set(members);
    set.members.insert(set.members.end(), members.begin(), members.end());
  }

  void append_nodes(CellRef cell, std::vector<Index>& points) const {
    const Span<Index> nodes = builder_.nodes(cell);
    points.insert(points.end(), nodes.begin(), nodes.end());
  }

  /// Names are the same in either letter case, and are spelt as they first were.
  Group& group(const std::string& name) {
    return builder_.group(spellings_.try_emplace(upper(name), name).first->second);
  }

  std::vector<Group*> groups(const Scope& scope, const std::string& name) {
    if (scope.instance->name.empty()) return {&group(name)};
    return {&group(name), &group(scope.instance->name + '.' + name)};
  }

  /// With no face named, a surface is the sides that only one of its elements has.
  void add_free_sides(Group& to, const std::vector<CellRef>& cells) const {
    std::map<std::vector<Index>, std::pair<CellRef, int>> sides;
    std::vector<Index> corners;
    for (const CellRef& cell : cells) {
      for (int side = 0; side < builder_.cells(cell.dimension).side_count(cell.index); ++side) {
        builder_.cells(cell.dimension).side_corners(cell.index, side, corners);
        make_set(corners);
        if (!sides.try_emplace(corners, cell, side).second) sides.erase(corners);
      }
    }
    for (const auto& [key, side] : sides) builder_.add_side(to, side.first, side.second);
  }

  void read_surface(const Scope& scope, const AbaqusBlock& block, Group& to) {
    const std::string type = bare(block.value("TYPE"));
    if (!type.empty() && type != "ELEMENT" && type != "NODE") return;
    std::vector<CellRef> unlabelled;
    for_each_line(block, [&](const InputFile&) {
      if (type == "NODE")
        return append_named(scope, Kind::Nodes, fields_[0], block.place, to.patch.points);
      std::vector<Index> members;
      append_named(scope, Kind::Elements, fields_[0], block.place, members);
      const std::string label = fields_.size() > 1 ? upper(fields_[1]) : "";
      for (const Index member : members) {
        const auto [cell, is_shell] = elements_[member];
        const int side =
            cell.dimension < 2
                ? kNone
                : abaqus_side(builder_.cells(cell.dimension).element(cell.index).shape(), is_shell,
                              label);
        if (side != kNone) {
          builder_.add_side(to, cell, side);
        } else if (label.empty() && cell.dimension > 1 && !is_shell) {
          unlabelled.push_back(cell);
        } else {
          append_nodes(cell, to.patch.points);
        }
      }
    });
    add_free_sides(to, unlabelled);
  }

  void read_block(Scope& scope, const AbaqusBlock& block) {
    const std::string& keyword = block.keyword;
    if (keyword == "NODE" || keyword == "NSET") read_set(scope, block, Kind::Nodes, "NSET");
    if (keyword == "ELEMENT" || keyword == "ELSET") read_set(scope, block, Kind::Elements, "ELSET");
    if (keyword == "SURFACE" && block.has("NAME")) {
      for (Group* to : groups(scope, block.value("NAME"))) read_surface(scope, block, *to);
    }
    if (keyword == "BOUNDARY") {
      for_each_line(block, [&](const InputFile&) {
        const std::string type = fields_.size() > 1 ? upper(fields_[1]) : "";
        if (type == "XSYMM" || type == "YSYMM" || type == "ZSYMM")
          symmetric_.insert(upper(fields_[0]));
      });
    }
    if (keyword == "ELEMENT" || ends_with(keyword, "SECTION")) {
      const std::string set = upper(printable(block.value("ELSET")));
      (keyword == "ELEMENT" ? with_elements_ : with_sections_).insert(set);
    }
    if (keyword == "ORIENTATION" && bare(block.value("DEFINITION")) == "NODES" &&
        !block.lines.empty()) {
      std::vector<Index> points;
      split(block.lines[0].second, ',', fields_);
      for (const std::string_view field : fields_)
        append_named(scope, Kind::Nodes, field, block.place, points);
      deck_->dependents.push_back(
          moving_axes("the *ORIENTATION " + quote(block.value("NAME")), points));
    }
    if (is_cyclic_tie(block)) cyclic_ties_.push_back(&block);
    if (keyword == "CYCLICSYMMETRYMODEL") cyclic_models_.push_back(&block);
  }

  void name_sets(const Scope& scope) {
    for (const auto& [key, set] : scope.sets) {
      for (Group* to : groups(scope, set.name)) {
        std::vector<Index>& points = to->patch.points;
        if (key.first == Kind::Nodes)
          points.insert(points.end(), set.members.begin(), set.members.end());
        for (std::size_t k = 0; key.first == Kind::Elements && k < set.members.size(); ++k)
          to->cells.push_back(elements_[set.members[k]].cell);
      }
    }
    for (const std::string& name : symmetric_) {
      if (spellings_.count(name) > 0) group(name).patch.type = PatchType::Symmetry;
    }
  }

  void add_joints(const Scope& scope, JointList& joints) {
    const AbaqusInstance& instance = *scope.instance;
    const auto named = [&](Kind kind, std::string_view field) {
      std::vector<Index> members;
      append_named(scope, kind, field, instance.place, members);
      return members;
    };
    const auto element_nodes = [&](std::string_view field) {
      std::vector<Index> points;
      for (const Index element : named(Kind::Elements, field))
        append_nodes(elements_[element].cell, points);
      return points;
    };
    const auto surface = [&](std::string_view field) {
      const std::string name =
          (instance.name.empty() ? "" : instance.name + '.') + std::string(unquote(field));
      if (spellings_.count(upper(name)) == 0) return std::vector<Index>();
      deck_->repeat(instance.place, group(name).patch.points.size());
      return group(name).patch.points;
    };
    add_abaqus_joints(
        instance.part->blocks,
        {[&](std::string_view field) { return named(Kind::Nodes, field); }, element_nodes, surface},
        builder_.result.points(), joints);
    for (const Index place : instance.part->node_places.find_all(instance.part->orienting_nodes)) {
      if (place != kNone) joints.carry({scope.first_point + place});
    }
  }

  /// The turn from one sector to the next, if the model gives it.
  std::optional<Eigen::Affine3d> sector_turn(const AbaqusBlock& model) {
    const double sectors = parse_real(model.value("N")).value_or(0);
    if (sectors < 1 || model.lines.empty()) return std::nullopt;
    split(model.lines[0].second, ',', fields_);
    std::array<double, 6> ends{};
    for (std::size_t k = 0; k < std::min(ends.size(), fields_.size()); ++k)
      ends[k] = real_in(deck_->file(model.lines[0].first), fields_[k], "a number", 0);
    const Vec3 from(ends.data());
    return rotation_about(from, Vec3(&ends[3]) - from, 360 / sectors * kDegree);
  }

  void add_cyclic_symmetry() {
    const Points& points = builder_.result.points();
    for (const AbaqusBlock* tie : cyclic_ties_) {
      const auto model =
          std::find_if(cyclic_models_.begin(), cyclic_models_.end(), [&](const auto* m) {
            return !m->has("TIE") || upper(m->value("TIE")) == upper(tie->value("NAME"));
          });
      const auto turn = model == cyclic_models_.end() ? std::nullopt : sector_turn(**model);
      if (!turn || tie->lines.empty()) continue;
      split(tie->lines[0].second, ',', fields_);
      if (fields_.size() < 2) continue;
      Patch &first = group(std::string(fields_[0])).patch,
            &second = group(std::string(fields_[1])).patch;
      if (first.points.empty() || second.points.empty()) continue;
      make_set(first.points);
      make_set(second.points);
      // The deck does not say which way the sector turns.
      const Eigen::Affine3d transform =
          facing(*turn, mean_of(points, first.points), mean_of(points, second.points));
      builder_.result.periodic.push_back(
          {first.name, second.name, transform,
           match_images(points, transform, first.points, second.points)});
    }
  }

  std::shared_ptr<Deck> deck_;
  AbaqusModel model_;
  MeshBuilder builder_{"Abaqus"};
  std::deque<Scope> scopes_;
  std::map<std::string, const Scope*> named_scopes_;
  std::vector<PlacedElement> elements_;
  std::map<std::string, std::string> spellings_;
  std::set<std::string> symmetric_;
  std::set<std::string> with_sections_, with_elements_;  // sets that those keywords name
  std::vector<const AbaqusBlock*> cyclic_ties_, cyclic_models_;
  std::vector<std::string_view> fields_;
};

}  // namespace

SolverMesh read_abaqus(const fs::path& path) { return Assembler(path).assemble(); }

}  // namespace rbfmesh::formats
