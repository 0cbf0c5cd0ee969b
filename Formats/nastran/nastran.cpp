#include "Formats/nastran/nastran.h"

#include "Formats/mesh/numbered_elements.h"
#include "Formats/nastran/nastran_contacts.h"
#include "Formats/nastran/nastran_joints.h"
#include "Formats/nastran/nastran_welds.h"

namespace rbfmesh::formats {
namespace {

constexpr int kDeepestSystem = 64;

/// A name may run over several lines of 72 columns.
std::string spell_nastran_name(const std::string& name, std::string_view line_end) {
  constexpr std::size_t kPerLine = 56;
  std::string spelt = "'";
  for (std::size_t at = 0, size = 0; at < name.size(); at += size) {
    // Blanks at the ends of a line do not count.
    for (size = kPerLine; size > 1 && at + size < name.size() &&
                          (name[at + size] == ' ' || name[at + size - 1] == ' ');)
      --size;
    spelt.append(at > 0 ? line_end : "").append(name, at, size);
  }
  return spelt + '\'';
}

struct ElementCard {
  std::optional<Shape> shape;  // none for a line
  int corners, most;
  int first_node = 2;
};

const std::map<std::string_view, ElementCard>& element_cards() {
  constexpr Shape kTri = Shape::Triangle, kQuad = Shape::Quad;
  static const std::map<std::string_view, ElementCard> cards{
      {"CHEXA", {Shape::Hexahedron, 8, 20}},
      {"CPENTA", {Shape::Wedge, 6, 15}},
      {"CTETRA", {Shape::Tetrahedron, 4, 10}},
      {"CPYRAM", {Shape::Pyramid, 5, 13}},
      {"CPYRA", {Shape::Pyramid, 5, 13}},
      {"CTRIA3", {kTri, 3, 3}},
      {"CTRIAR", {kTri, 3, 3}},
      {"CTRIA6", {kTri, 3, 6}},
      {"CTRIAX", {kTri, 3, 6}},
      {"CTRAX3", {kTri, 3, 3}},
      {"CTRAX6", {kTri, 3, 6}},
      {"CPLSTN3", {kTri, 3, 3}},
      {"CPLSTN6", {kTri, 3, 6}},
      {"CPLSTS3", {kTri, 3, 3}},
      {"CPLSTS6", {kTri, 3, 6}},
      {"CQUAD4", {kQuad, 4, 4}},
      {"CQUADR", {kQuad, 4, 4}},
      {"CSHEAR", {kQuad, 4, 4}},
      {"CQUAD8", {kQuad, 4, 8}},
      {"CQUAD", {kQuad, 4, 9}},
      {"CQUADX", {kQuad, 4, 9}},
      {"CQUADX4", {kQuad, 4, 4}},
      {"CQUADX8", {kQuad, 4, 8}},
      {"CPLSTN4", {kQuad, 4, 4}},
      {"CPLSTN8", {kQuad, 4, 8}},
      {"CPLSTS4", {kQuad, 4, 4}},
      {"CPLSTS8", {kQuad, 4, 8}},
      {"CBAR", {{}, 2, 2}},
      {"CBEAM", {{}, 2, 2}},
      {"CBEND", {{}, 2, 2}},
      {"CROD", {{}, 2, 2}},
      {"CTUBE", {{}, 2, 2}},
      {"CONROD", {{}, 2, 2, 1}}};
  return cards;
}

/// Whether it is placed by coordinates, and not by a grid.
bool gives_own_place(const Card& card) {
  if (card.name == "CONM2") return card.number(2) == -1;
  if (card.name == "CFAST") return card.number(5) == 0 && card.number(6) == 0;
  return card.name == "CWELD" && upper(card[3]) != "ALIGN" && card.number(2) == 0 &&
         card.number(4) == 0;
}

class NastranReader {
 public:
  explicit NastranReader(const fs::path& path) : deck_(std::make_shared<Deck>(path)) {}

  SolverMesh read() {
    read_file(0);
    SolverMesh& result = builder_.result;
    if (began_bulk_ && !ended_) result.warnings.push_back(deck_->missing_end("ENDDATA"));
    if (!passed_over_.empty()) result.warnings.push_back(unchecked_warning(passed_over_));
    if (partly_quadratic_ > 0) {
      result.warnings.push_back(text(partly_quadratic_, " elements lack some of their mid-side ",
                                     "grids, and are checked as if they had none."));
    }
    for (Index grid = 0; grid < count(systems_of_grids_); ++grid) place_grid(grid, 0);
    result.mesh.points = deck_->nodes.positions();
    const std::vector<CellRef> cells = elements_.build(*deck_, grids_, 0, builder_);
    std::map<std::int64_t, Group*> properties;
    for (Index k = 0; k < count(cells); ++k) {
      const std::int64_t property = elements_.all()[k].label;
      const auto [entry, is_new] = properties.try_emplace(property);
      if (is_new)
        (entry->second = &builder_.group(text("PID_", property)))->patch.number = property;
      entry->second->cells.push_back(cells[k]);
    }
    for (const GridRange& range : ranges_) {
      std::vector<Index>& points = range.group->patch.points;
      const std::size_t before = points.size();
      const auto& [first, last, step] = range.grids;
      grids_.for_range(first, last, step, [&](Index grid) { points.push_back(grid); });
      deck_->repeat(range.place, points.size() - before);
    }
    make_source();
    JointList joints;
    joints_.finish(grids_, joints);
    if (!contacts_.empty() || !welds_.empty()) {
      RegionFinder finder(*deck_, grids_, elements_.all(), cells, builder_);
      contacts_.finish(finder, joints);
      welds_.finish(finder, joints);
    }
    SolverMesh mesh = builder_.finish(deck_->file(0), MeshBuilder::Lower::Elements);
    joints.finish(mesh);
    return mesh;
  }

 private:
  /// By three points in the system `parent`, or by three grids.
  struct System {
    Place place;
    Coordinates coordinates;
    std::int64_t parent = 0;
    std::array<Vec3, 3> points{};
    std::optional<std::array<std::int64_t, 3>> grids;
    Index frame = kNone;
  };
  struct GridRange {
    Group* group;
    NastranRegion::Range grids;
    Place place;
  };

  void read_file(Index number) {
    for (Scanner in(deck_->file(number)); !in.at_end() && !ended_;) {
      place_ = {number, in.position()};
      const std::string_view whole = without_comment(in.line()), line = trim(whole);
      const std::string start = upper(line.substr(0, 7));
      if (starts_with(start, "INCLUDE")) {
        in.seek(in.file().offset_of(line) + start.size());
        read_include(number, in);
      } else if (!line.empty() && !read_delimiter(start, line) && !in_case_control_ &&
                 (began_bulk_ || !systems_of_grids_.empty() || !contains(line, "="))) {
        read_card(whole, in, card_);
        read_entry();
      }
    }
  }

  bool read_delimiter(std::string_view start, std::string_view line) {
    if (starts_with(start, "BEGIN")) {
      if (bare(line) != "BEGINBULK") {
        deck_->fail(
            place_,
            text(quote(line), " starts a superelement or module with its own ",
                 "numbers and axes. Those are not read. Give its bulk data as a deck of its own."));
      }
      began_bulk_ = true;
      in_case_control_ = false;
    } else if (start == "CEND") {
      in_case_control_ = true;
    } else if (start == "ENDDATA") {
      ended_ = true;
    } else {
      return false;
    }
    return true;
  }

  void read_include(Index number, Scanner& in) {
    in.line_has_more();
    const std::string_view rest = in.rest();
    std::string_view spelt = trim(without_comment(Scanner(in).line()));
    if (in.peek() == '\'' || in.peek() == '"') {
      const std::size_t end = rest.find(in.peek(), 1);
      if (end == std::string_view::npos) in.fail("the name of the included file does not end.");
      spelt = rest.substr(0, end + 1);
    }
    Include statement{
        {number, in.position()}, in.position() + spelt.size(), {}, spell_nastran_name};
    for (std::string_view left = unquote(spelt); !left.empty();) {
      const std::size_t end = std::min(left.find_first_of("\r\n"), left.size() - 1) + 1;
      statement.name += trim(left.substr(0, end));
      left.remove_prefix(end);
    }
    in.seek(statement.end);
    in.line();
    deck_->include(statement, [&](Index included) { read_file(included); });
  }

  std::int64_t integer(int field, const char* what, std::optional<std::int64_t> blank = {}) const {
    return integer_in(deck_->file(place_.file), card_[field], what, blank);
  }
  Vec3 vector(int field) const {
    Vec3 v;
    for (double& x : v) x = real_in(deck_->file(place_.file), card_[field++], "a coordinate", 0);
    return v;
  }

  void read_entry() {
    const std::string_view name = card_.name;
    if (name == "GRID") return read_grid();
    if (const auto kind = element_cards().find(name); kind != element_cards().end())
      return read_element(kind->second);
    if (starts_with(name, "="))
      deck_->fail(place_, "replicated entries have no line of their own. List them in full.");
    if (starts_with(name, "GRID ")) deck_->fail(place_, "the fields of this GRID are out of line.");
    if (card_.is_one_of(
            " CTRIAX6 CTRIA1 CTRIA2 CQUAD1 CQUAD2 CIHEX1 CIHEX2 CHEXA1 CHEXA2 CWEDGE CBEAM3 CTAXI "
            "CQAXI CTPSTN CQPSTN CTRSHL CTRMEM CQDMEM CRAC2D CRAC3D CIFHEX CIFPENT CIFQUAD CHEXCZ "
            "CPENTCZ CGASK6 CGASK8 CGASK12 CGASK16 CHACAB CHACBR "))
      passed_over_.insert(card_.name);
    joints_.read(card_);
    contacts_.read(card_, place_);
    welds_.read(card_, place_);
    if (gives_own_place(card_) && given_places_.insert(card_.name).second)
      deck_->dependents.push_back(stale_data(text("A ", name, " with coordinates"), "coordinates"));
    if (name == "GRDSET") default_system_ = integer(1, "a coordinate system", 0);
    if (name.size() == 6 && (starts_with(name, "CORD1") || starts_with(name, "CORD2")))
      read_system();
    if (name == "SPC1") add_grids("SPC_", 2, count(card_.fields));
    if (name == "SPC") {
      add_grids("SPC_", 1, 2);
      add_grids("SPC_", 4, 5);
    }
    if (name == "FORCE" || name == "MOMENT") add_grids("LOAD_", 1, 2);
    if (name == "SET1") add_grids("SET_", 1, count(card_.fields));
    if (name == "SET3" && upper(card_[1]) == "GRID") add_grids("SET_", 2, count(card_.fields));
  }

  void read_grid() {
    const std::int64_t number = integer(0, "a grid number");
    const NodeRecord record{vector(2), place_.offset, place_.file};
    if (grids_.set(number, count(systems_of_grids_)) != kNone)
      deck_->fail(place_, text("grid ", number, " is defined twice."));
    systems_of_grids_.push_back(integer(1, "a coordinate system", kDefaultSystem));
    deck_->nodes.records.push_back(record);
    builder_.result.node_numbers.push_back(number);
  }

  void read_element(const ElementCard& kind) {
    std::array<std::int64_t, 20> nodes{};
    int given = 0;
    for (int k = 0; k < kind.most; ++k) {
      nodes[k] = k < kind.corners ? integer(kind.first_node + k, "a grid number")
                                  : integer(kind.first_node + k, "a grid number", 0);
      given += static_cast<int>(k < kind.corners || nodes[k] != 0);
    }
    if (!kind.shape && kind.first_node == 2) joints_.carry(card_[4]);
    const CellType*& type = types_[{&kind, given}];
    if (!type)
      type = kind.shape ? standard_type(*kind.shape, given, NodeOrder::Exodus) : standard_line(2);
    const bool complete =
        type && std::count(&nodes[kind.corners - 1] + 1, &nodes[given - 1] + 1, 0) == 0;
    partly_quadratic_ += complete ? 0 : 1;
    const std::int64_t number = integer(0, "an element number");
    elements_.add(
        {complete ? type : standard_type(*kind.shape, kind.corners, NodeOrder::Exodus), number,
         kind.first_node == 1 ? 0 : parse_integer(card_[1]).value_or(number), place_},
        nodes.data());
  }

  void read_system() {
    const char letter = card_.name[5];
    System system{place_,
                  letter == 'C'   ? Coordinates::Cylindrical
                  : letter == 'S' ? Coordinates::Polar
                                  : Coordinates::Cartesian,
                  0,
                  {Vec3::Zero(), Vec3::Zero(), Vec3::Zero()},
                  {}};
    if (card_.name[4] == '2') {
      system.parent = integer(1, "a coordinate system", 0);
      system.points = {vector(2), vector(5), vector(8)};
      systems_[integer(0, "a coordinate system")] = system;
      return;
    }
    for (int first = 0; first < 8 && !card_[first].empty(); first += 4) {
      system.grids.emplace();
      for (int k = 0; k < 3; ++k) (*system.grids)[k] = integer(first + 1 + k, "a grid number");
      systems_[integer(first, "a coordinate system")] = system;
    }
  }

  void add_grids(const char* prefix, int first, int end) {
    const std::optional<std::int64_t> set = parse_integer(card_[0]);
    if (!set) return;
    Group& group = builder_.group(prefix + std::to_string(*set));
    NastranRegion grids{NastranRegion::Kind::Grids};
    grids.add_list(card_, first, end);
    for (const NastranRegion::Range& range : grids.ranges)
      ranges_.push_back({&group, range, place_});
  }

  void place_grid(Index grid, int depth) {
    NodeRecord& record = deck_->nodes.records[grid];
    const std::int64_t system = systems_of_grids_[grid];
    record.frame = frame_of(system == kDefaultSystem ? default_system_ : system,
                            {record.file, record.offset}, depth);
  }

  Index frame_of(std::int64_t number, const Place& user, int depth) {
    if (number == 0) return kNone;
    const auto entry = systems_.find(number);
    if (entry == systems_.end())
      deck_->fail(user, text("coordinate system ", number, " is not defined."));
    System& system = entry->second;
    if (system.frame != kNone) return system.frame;
    if (depth > kDeepestSystem)
      deck_->fail(system.place,
                  text("coordinate system ", number, " is defined in terms of itself."));
    const Index parent = frame_of(system.parent, system.place, depth + 1);
    std::array<Vec3, 3> p = system.points;
    for (int k = 0; k < 3; ++k) {
      if (parent != kNone) p[k] = deck_->nodes.frames[parent].to_global(p[k]);
      if (!system.grids) continue;
      const Index grid = grids_.find((*system.grids)[k]);
      if (grid == kNone)
        deck_->fail(system.place, text("grid ", (*system.grids)[k], " is not defined."));
      place_grid(grid, depth + 1);
      p[k] = deck_->nodes.position(grid);
      anchors_[grid] = number;
    }
    const auto axes = axes_at(p[0], 2, p[1] - p[0], 0, p[2] - p[0]);
    if (!axes)
      deck_->fail(system.place, "the three points of this coordinate system lie on a line.");
    deck_->nodes.frames.push_back({*axes, system.coordinates});
    return system.frame = count(deck_->nodes.frames) - 1;
  }

  void make_source() {
    deck_->nodes.rewrite = rewrite_grid;
    builder_.result.source = deck_;
    for (const auto& [number, system] : systems_) {
      if (system.grids)
        deck_->dependents.push_back(
            moving_axes(text("the CORD1 system ", number),
                        grids_.find_all({system.grids->begin(), system.grids->end()})));
    }
    if (anchors_.empty()) return;
    deck_->prepare = [anchors = anchors_](const SolverMesh& rest, Written& wanted) {
      for (const auto& [grid, system] : anchors) {
        if (wanted.points[grid] == rest.points()[grid]) continue;
        throw WriteError(text("Grid ", rest.node_numbers[grid], " has moved, but it defines ",
                              "coordinate system ", system,
                              ", in which other grids are given. Hold ",
                              "it in place, or define the system by a CORD2 entry."));
      }
    };
  }

  static constexpr std::int64_t kDefaultSystem = -1;

  std::shared_ptr<Deck> deck_;
  MeshBuilder builder_{"Nastran"};
  bool in_case_control_ = false, began_bulk_ = false, ended_ = false;
  Card card_;
  Place place_;
  Numbering grids_;
  std::vector<std::int64_t> systems_of_grids_;
  std::int64_t default_system_ = 0;
  std::map<std::int64_t, System> systems_;
  std::map<Index, std::int64_t> anchors_;  // grids that define a system in use
  NumberedElements elements_;
  std::map<std::pair<const ElementCard*, int>, const CellType*> types_;
  std::int64_t partly_quadratic_ = 0;
  std::vector<GridRange> ranges_;
  std::set<std::string> passed_over_, given_places_;
  NastranJoints joints_;
  NastranContacts contacts_;
  NastranWelds welds_;
};

}  // namespace

SolverMesh read_nastran(const fs::path& path) { return NastranReader(path).read(); }

}  // namespace rbfmesh::formats
