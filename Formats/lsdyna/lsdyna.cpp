#include "Formats/lsdyna/lsdyna.h"

#include <set>

#include "Formats/lsdyna/lsdyna_joints.h"
#include "Formats/mesh/numbered_elements.h"

namespace rbfmesh::formats {
namespace {

/// A name of over 80 characters goes on after " +".
std::string spell_dyna_name(const std::string& name, std::string_view line_end) {
  constexpr std::size_t kPerLine = 78;
  std::string spelt = name.substr(0, kPerLine);
  for (std::size_t at = kPerLine; at < name.size(); at += kPerLine)
    spelt.append(" +").append(line_end).append(name, at, kPerLine);
  return spelt;
}

/// What *INCLUDE_TRANSFORM does to the file at hand.
struct Shift {
  std::int64_t nodes = 0, elements = 0, parts = 0, sets = 0;
  Index frame = kNone;
};

/// A sum of numbers from a file, which may wrap round but not overflow.
std::int64_t plus(std::int64_t a, std::int64_t b) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(a) + static_cast<std::uint64_t>(b));
}

/// What a keyword holds that a new shape makes stale; or null.
const char* data_of_old_shape(std::string_view name) {
  if (contains(name, "REFERENCE_GEOMETRY")) return "reference coordinates";
  if ((starts_with(name, "PART_") || starts_with(name, "CONSTRAINED_NODAL_RIGID_BODY")) &&
      contains(name, "_INERTIA"))
    return "centre and inertia";
  if (name == "ELEMENT_SOLID_ORTHO" || name == "ELEMENT_BEAM_ORIENTATION") return "directions";
  return starts_with(name, "INITIAL_STRESS_SHELL") || starts_with(name, "INITIAL_STRESS_SOLID") ||
                 starts_with(name, "INITIAL_STRAIN_")
             ? "values"
             : nullptr;
}

class DynaReader {
 public:
  explicit DynaReader(const fs::path& path) : deck_(std::make_shared<Deck>(path)) {}

  SolverMesh read() {
    SolverMesh& result = builder_.result;
    if (!read_file(0, FieldWidths::Standard)) result.warnings.push_back(deck_->missing_end("*END"));
    if (!passed_over_.empty()) {
      result.warnings.push_back(text("The keywords ",
                                     quote_all({passed_over_.begin(), passed_over_.end()}),
                                     " are kept as they are: their elements are not checked, and ",
                                     "their files are not copied."));
    }
    result.mesh.points = deck_->nodes.positions();
    const std::vector<CellRef> cells = elements_.build(*deck_, nodes_, 0, builder_);
    std::map<std::int64_t, Group*> parts;
    for (Index k = 0; k < count(cells); ++k) {
      const std::int64_t part = elements_.all()[k].label;
      Group*& group = parts[part];
      if (!group) group = &named_group(titles_[part], "PART_", part);
      group->cells.push_back(cells[k]);
    }
    for (const Member& member : members_) add_member(member);
    for (const auto& [name, numbers] : axes_)
      deck_->dependents.push_back(moving_axes(name, nodes_.find_all(numbers)));
    deck_->nodes.rewrite = rewrite_node_card;
    result.source = deck_;
    // The builder takes the groups' points and cells with it.
    std::map<std::pair<DynaId::Kind, std::int64_t>, std::vector<Index>> named;
    for (const auto& [id, group] : sets_) make_set(named[id] = group->patch.points);
    for (Index k = 0; k < count(cells) && joints_.names_parts(); ++k) {
      std::vector<Index>& points = named[{DynaId::Kind::Part, elements_.all()[k].label}];
      points.insert(points.end(), builder_.nodes(cells[k]).begin(), builder_.nodes(cells[k]).end());
    }
    SolverMesh mesh = builder_.finish(deck_->file(0), MeshBuilder::Lower::Elements);
    const auto points_of = [&](DynaId id) {
      if (id.kind == DynaId::Kind::Node) return std::vector{nodes_.find(id.number)};
      const std::vector<Index>& points = named[{id.kind, id.number}];
      deck_->repeat({}, points.size());
      return points;
    };
    joints_.finish(points_of, mesh);
    return mesh;
  }

 private:
  /// Of a set: the corners of a segment, or the two ends of a range of nodes.
  struct Member {
    Group* group;
    Place place;
    std::vector<std::int64_t> numbers;
  };

  Group& named_group(std::string_view title, const char* prefix, std::int64_t number) {
    Group& group =
        builder_.group(title.empty() ? prefix + std::to_string(number) : std::string(title));
    group.patch.number = number;
    return group;
  }

  void add_member(const Member& member) {
    if (member.numbers.size() == 2) {
      std::vector<Index>& points = member.group->patch.points;
      const std::size_t before = points.size();
      nodes_.for_range(member.numbers[0], member.numbers[1], 1,
                       [&](Index p) { points.push_back(p); });
      return deck_->repeat(member.place, points.size() - before);
    }
    std::vector<Index> corners;
    for (const std::int64_t number : member.numbers) {
      const Index point = nodes_.find(number);
      if (point != kNone && (corners.empty() || corners.back() != point)) corners.push_back(point);
    }
    if (corners.size() > 1) member.group->add_face(corners);
  }

  /// Returns whether it ended with *END.
  bool read_file(Index file, FieldWidths widths) {
    for (Scanner in(deck_->file(file));;) {
      Keyword keyword(in, widths);
      const std::string& name = keyword.name();
      if (name.empty() || name == "END") return !name.empty();
      file_ = file;
      if (name == "KEYWORD") {
        const std::string options = bare(keyword.line());
        if (contains(options, "I10Y")) widths = FieldWidths::I10;
        if (contains(options, "LONGY") || contains(options, "LONGK")) widths = FieldWidths::Long;
      } else if (starts_with(name, "INCLUDE")) {
        read_includes(keyword, widths);
      } else {
        read_keyword(keyword);
      }
    }
  }

  Place place_of(const Keyword& keyword) const {
    return {file_, deck_->file(file_).offset_of(keyword.card())};
  }

  void read_keyword(Keyword& keyword) {
    const std::string& name = keyword.name();
    if (name == "NODE") read_nodes(keyword);
    if (const char* what = data_of_old_shape(name))
      deck_->dependents.push_back(stale_data('*' + printable(name), what));
    if (starts_with(name, "DEFINE_COORDINATE_NODES")) read_axes(keyword, 3);
    if (starts_with(name, "DEFINE_VECTOR_NODES")) read_axes(keyword, 2);
    if (!read_elements(keyword)) {
      joints_.read(keyword, [&](DynaId id) {
        const bool is_node = id.kind == DynaId::Kind::Node, is_part = id.kind == DynaId::Kind::Part;
        return DynaId{id.kind, plus(id.number, is_node   ? shift_.nodes
                                               : is_part ? shift_.parts
                                                         : shift_.sets)};
      });
    }
    if (name == "PART") read_parts(keyword);
    if (starts_with(name, "SET_NODE") || starts_with(name, "SET_SEGMENT")) read_set(keyword);
    if (starts_with(name, "DEFINE_TRANSFORMATION")) read_transformation(keyword);
    if (name == "NODE_TRANSFORM" || name == "PART_MOVE" || starts_with(name, "PART_DUPLICATE")) {
      deck_->fail({file_, keyword.offset()},
                  text('*', name, " moves nodes after they are read, so they could not be written ",
                       "back. Apply it in a preprocessor first."));
    }
  }

  void read_axes(Keyword& keyword, int nodes) {
    open(keyword);
    do {
      keyword.split_card({10});
      auto& [name, numbers] =
          axes_.emplace_back(text('*', printable(keyword.name()), ' ', printable(keyword.field(0))),
                             std::vector<std::int64_t>());
      for (int k = 1; k <= nodes; ++k)
        numbers.push_back(plus(parse_integer(keyword.field(k)).value_or(0), shift_.nodes));
    } while (keyword.next());
  }

  void read_nodes(Keyword& keyword) {
    while (keyword.next()) {
      keyword.split_card({8, 16});
      const Place place = place_of(keyword);
      const std::int64_t number =
          plus(integer_in(deck_->file(file_), keyword.field(0), "a node number"), shift_.nodes);
      NodeRecord record{Vec3::Zero(), place.offset, file_, shift_.frame,
                        static_cast<int>(keyword.widths())};
      for (int axis = 0; axis < 3; ++axis)
        record.local[axis] = keyword.real(axis + 1, "a coordinate");
      if (nodes_.set(number, count(deck_->nodes.records)) != kNone)
        deck_->fail(place, text("node ", number, " is defined twice."));
      deck_->nodes.records.push_back(record);
      builder_.result.node_numbers.push_back(number);
    }
  }

  /// The cards that follow each element's own; nothing for an option that is not known.
  static std::optional<int> more_cards(const std::string& name) {
    std::vector<std::string_view> options;
    split(name, '_', options);
    std::set<std::string_view> cards;
    for (std::size_t k = 2; k < options.size(); ++k) {
      const std::string_view option = options[k];
      if (option == "ORTHO")
        cards.insert({"first vector", "second vector"});
      else if (option == "THICKNESS" || option == "BETA" || option == "MCID")
        cards.insert("THICKNESS");
      else if (option == "OFFSET" || option == "DOF" || option == "ORIENTATION")
        cards.insert(option);
      else if (option != "TET4TOTET10" && option != "H8TOH20" && option != "H8TOH27" &&
               option != "H20")
        return std::nullopt;
    }
    return count(cards);
  }

  /// Returns whether the keyword has cells that it knows.
  bool read_elements(Keyword& keyword) {
    const std::string& name = keyword.name();
    const bool shell = starts_with(name, "ELEMENT_SHELL"), beam = starts_with(name, "ELEMENT_BEAM");
    if (!shell && !beam && !starts_with(name, "ELEMENT_SOLID") &&
        !starts_with(name, "ELEMENT_TSHELL"))
      return false;
    const std::optional<int> more = more_cards(name);
    if (!more) passed_over_.insert('*' + name);
    const CellType* const linear = beam    ? standard_line(2)
                                   : shell ? standard_type(Shape::Quad, 4, NodeOrder::Vtk)
                                           : standard_type(Shape::Hexahedron, 8, NodeOrder::Vtk);
    const bool twenty = contains(name, "_H20");
    while (more && keyword.next()) {
      keyword.split_card({8});
      NumberedElement element{
          linear, plus(keyword.integer(0, "an element number"), shift_.elements),
          plus(keyword.integer(1, "a part number"), shift_.parts), place_of(keyword)};
      std::array<std::int64_t, 20> nodes{};
      // A solid may have its nodes on cards of their own, ten to each.
      const int cards = shell || beam || keyword.integer(2, "a node number") != 0 ? 0
                        : twenty                                                  ? 2
                                                                                  : 1;
      for (int k = 0; k < (cards > 0 ? 10 * cards : beam ? 2 : 8); ++k) {
        if (cards > 0 && k % 10 == 0) {
          keyword.next();
          keyword.split_card({8});
        }
        nodes[k] = keyword.integer(cards > 0 ? k % 10 : k + 2, "a node number");
      }
      if (const auto third = parse_integer(keyword.field(4)); beam && third)
        joints_.carry(plus(*third, shift_.nodes));
      element.type = type_of(linear, nodes);
      for (std::int64_t& node : nodes) node = plus(node, shift_.nodes);
      elements_.add(element, nodes.data());
      const bool second_thickness =
          shell && element.type->listed > 4 && contains(name, "THICKNESS");
      for (int k = second_thickness ? -1 : 0; k < *more; ++k) keyword.next(true);
    }
    return more.has_value();
  }

  /// Leaves the nodes in the order of the type.
  static const CellType* type_of(const CellType* linear, std::array<std::int64_t, 20>& n) {
    if (linear->dimension == 3 && n[19] != 0)
      return standard_type(Shape::Hexahedron, 20, NodeOrder::Vtk);
    if (linear->dimension == 3 && n[9] != 0)
      return standard_type(Shape::Tetrahedron, 10, NodeOrder::Vtk);
    if (linear->dimension == 2 && n[4] != 0 && n[2] != n[3])
      return standard_type(Shape::Quad, 8, NodeOrder::Vtk);
    if (linear->dimension == 2 && n[4] != 0) {
      n = {n[0], n[1], n[2], n[4], n[5], n[7] != 0 ? n[7] : n[6]};
      return standard_type(Shape::Triangle, 6, NodeOrder::Vtk);
    }
    for (int k = linear->dimension + 1; k < linear->listed; ++k) n[k] = n[k] != 0 ? n[k] : n[k - 1];
    return without_repeats(linear, n.data());
  }

  /// Goes to the card after a title, and returns that. A blank title has been passed over.
  static std::string_view read_title(Keyword& keyword) {
    std::string_view title;
    for (bool blank_before = false; keyword.next(true); blank_before = true) {
      if (trim(keyword.card()).empty()) continue;
      keyword.split_card({10});
      if (blank_before && parse_integer(keyword.field(0))) break;
      title = trim(keyword.card());
      keyword.next();
      break;
    }
    keyword.split_card({10});
    return title;
  }

  void read_parts(Keyword& keyword) {
    for (std::string_view title = read_title(keyword); !keyword.card().empty();
         title = read_title(keyword)) {
      if (const auto part = parse_integer(keyword.field(0)))
        titles_[plus(*part, shift_.parts)] = title;
    }
  }

  /// Goes to the first card of a keyword that may have a title, and returns that.
  static std::string_view open(Keyword& keyword) {
    if (ends_with(keyword.name(), "_TITLE")) return read_title(keyword);
    keyword.next();
    keyword.split_card({10});
    return {};
  }

  void read_set(Keyword& keyword) {
    const std::string kind = keyword.name().substr(0, keyword.name().rfind("_TITLE"));
    const bool segments = kind == "SET_SEGMENT", ranges = kind == "SET_NODE_LIST_GENERATE";
    if (!segments && !ranges && kind != "SET_NODE" && kind != "SET_NODE_LIST" &&
        kind != "SET_NODE_COLUMN")
      return;
    const std::string_view title = open(keyword);
    const std::int64_t number = plus(parse_integer(keyword.field(0)).value_or(0), shift_.sets);
    Group* group = &named_group(title, segments ? "SEGMENT_SET_" : "NODE_SET_", number);
    sets_[{segments ? DynaId::Kind::SegmentSet : DynaId::Kind::NodeSet, number}] = group;
    while (keyword.next()) {
      keyword.split_card({10});
      const auto node = [&](int k) {
        return plus(keyword.integer(k, "a node number"), shift_.nodes);
      };
      if (segments)
        members_.push_back({group, place_of(keyword), {node(0), node(1), node(2), node(3)}});
      for (int k = 0; !segments && k < (kind == "SET_NODE_COLUMN" ? 1 : 8); k += ranges ? 2 : 1) {
        if (node(k) != shift_.nodes)
          members_.push_back({group, place_of(keyword), {node(k), node(ranges ? k + 1 : k)}});
      }
    }
  }

  void read_transformation(Keyword& keyword) {
    open(keyword);
    auto& transform = transformations_[parse_integer(keyword.field(0)).value_or(0)];
    transform = Eigen::Affine3d::Identity();
    while (transform && keyword.next()) {
      keyword.split_card({10});
      const std::string option = upper(keyword.field(0));
      std::array<double, 7> a{};
      bool plain = true;
      for (int k = 0; k < 7; ++k) {
        a[k] = parse_real(keyword.field(k + 1)).value_or(0);
        plain = plain && (keyword.field(k + 1).empty() || parse_real(keyword.field(k + 1)));
      }
      const Vec3 first(a.data());
      if (plain && option == "TRANSL") {
        transform->pretranslate(first);
      } else if (plain && option == "SCALE") {
        transform->prescale((first.array() == 0).select(1.0, first).eval());
      } else if (plain && option == "MIRROR") {
        // The plane goes through the first point, and its normal points to the second.
        const Vec3 normal = (Vec3(&a[3]) - first).stableNormalized();
        transform->matrix().topRows(3) -=
            2 * normal * (normal.transpose() * transform->matrix().topRows(3));
        transform->pretranslate(2 * normal.dot(first) * normal);
      } else if (plain && option == "ROTATE" && a[6] != 0) {
        transform = rotation_about(Vec3(&a[3]), first, a[6] * kDegree) * *transform;
      } else {
        transform.reset();
      }
    }
  }

  /// Of the name that starts on the card at hand.
  Include read_name(Keyword& keyword) const {
    const InputFile& file = deck_->file(file_);
    std::string_view part = trim(keyword.card());
    Include statement{{file_, file.offset_of(part)}, 0, {}, spell_dyna_name};
    for (; ends_with(part, " +") && keyword.next(); part = trim(keyword.card()))
      statement.name += part.substr(0, part.size() - 2);
    statement.name += part;
    statement.end = file.offset_of(part) + part.size();
    return statement;
  }

  Shift read_shift(Keyword& keyword) {
    std::array<std::array<double, 5>, 4> cards{};
    for (std::size_t card = 0; card < cards.size() && keyword.next(true); ++card) {
      keyword.split_card({10});
      for (int k = 0; k < (card == 0 ? 5 : card == 2 ? 3 : 1); ++k)
        cards[card][k] = std::clamp(keyword.real(k, "a number"), -1e15, 1e15);
    }
    const auto offset = [&](std::int64_t outer, int k) {
      return plus(outer, static_cast<std::int64_t>(cards[0][k]));
    };
    Shift shift{offset(shift_.nodes, 0), offset(shift_.elements, 1), offset(shift_.parts, 2),
                offset(shift_.sets, 4), shift_.frame};
    const auto number = static_cast<std::int64_t>(cards[3][0]);
    const double scale = cards[2][2] == 0 ? 1 : cards[2][2];
    if (number == 0 && scale == 1) return shift;
    const auto transform = number == 0 ? Eigen::Affine3d::Identity() : transformations_[number];
    if (!transform) {
      deck_->fail(
          {file_, keyword.offset()},
          text("transformation ", number, " must be defined before it is used, from TRANSL, ",
               "SCALE, MIRROR and ROTATE about a vector alone."));
    }
    std::vector<Frame>& frames = deck_->nodes.frames;
    Frame frame = shift_.frame == kNone ? Frame() : frames[shift_.frame];
    frame.placement = frame.placement * *transform * Eigen::Scaling(scale);
    shift.frame = count(frames);
    frames.push_back(frame);
    builder_.result.has_mirrored_parts |= frame.placement.linear().determinant() < 0;
    return shift;
  }

  void read_includes(Keyword& keyword, FieldWidths widths) {
    const std::string& name = keyword.name();
    const bool paths = starts_with(name, "INCLUDE_PATH"), shifted = name == "INCLUDE_TRANSFORM";
    if (!paths && !shifted && name != "INCLUDE") passed_over_.insert('*' + name);
    while ((paths || shifted || name == "INCLUDE") && keyword.next()) {
      const Include statement = read_name(keyword);
      if (paths) {
        folders_.emplace_back(statement.name);
        continue;
      }
      const Shift outer = shift_;
      if (shifted) shift_ = read_shift(keyword);
      deck_->include(
          statement, [&](Index file) { read_file(file, widths); }, folders_);
      shift_ = outer;
      file_ = statement.place.file;
    }
  }

  std::shared_ptr<Deck> deck_;
  MeshBuilder builder_{"LS-DYNA"};
  Index file_ = 0;
  Shift shift_;
  std::vector<fs::path> folders_;
  std::map<std::int64_t, std::optional<Eigen::Affine3d>> transformations_;
  Numbering nodes_;
  NumberedElements elements_;
  std::map<std::int64_t, std::string_view> titles_;  // of parts
  std::vector<Member> members_;
  std::map<std::pair<DynaId::Kind, std::int64_t>, const Group*> sets_;
  std::set<std::string> passed_over_;
  std::vector<std::pair<std::string, std::vector<std::int64_t>>> axes_;  // with their nodes
  DynaJoints joints_;
};

}  // namespace

SolverMesh read_lsdyna(const fs::path& path) { return DynaReader(path).read(); }

}  // namespace rbfmesh::formats
