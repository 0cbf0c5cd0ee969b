#include "Jobs/inputs/boundary_table.h"

#include <algorithm>

#include "Formats/io/input_file.h"
#include "Formats/io/words.h"
#include "Formats/mesh/point_locator.h"
#include "Jobs/inputs/csv_table.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

constexpr const char* kLayouts =
    "id,x,y,z (a mesh point and its target) or x,y,z,dx,dy,dz (a place and how it moves)";

struct Heading {
  std::string column;  // "id", "x", "dx", ...; empty for one that is ignored
  IdColumn kind = IdColumn::None;
};

/// Letter case, punctuation and units in brackets do not count. The long names are ParaView's.
Heading heading_of(std::string heading) {
  for (const char* brackets : {"()", "[]"}) {
    const std::size_t open = heading.find(brackets[0]), close = heading.rfind(brackets[1]);
    if (close != std::string::npos && open < close) heading.erase(open, close - open + 1);
  }
  // Such as a capital delta, which makes another quantity of x.
  if (std::any_of(heading.begin(), heading.end(), [](char c) { return (c & 0x80) != 0; }))
    return {};
  const std::string name = bare(heading);
  if (name == "ID") return {"id", IdColumn::Id};
  if (name == "POINTIDS" || name == "VTKORIGINALPOINTIDS") return {"id", IdColumn::PointId};
  if (name == "INDEX") return {"id", IdColumn::Index};
  if (contains(" NODE NODEID NODENUMBER NODELABEL NID GRID ", ' ' + name + ' '))
    return {"id", IdColumn::Node};
  if (name == "HEIGHT" || name == "FIRSTHEIGHT") return {"height"};
  for (int k = 0; k < 3; ++k) {
    const char axis = "XYZ"[k];
    if (name == text(axis) || name == text("POINTS", k)) return {text("xyz"[k])};
    if (name == text('D', axis) || name == text("DISPLACEMENT", k) ||
        name == text("DISPLACEMENT", axis))
      return {text('d', "xyz"[k])};
    if (name == text('R', axis) || name == text("ROTATION", k) || name == text("ROTATION", axis))
      return {text('r', "xyz"[k])};
  }
  return {};
}

class TableReader {
 public:
  enum class Use { Points, NumberedPoints, OtherModel, Heights };

  TableReader(const fs::path& path, Use use) : use_(use), file_(path) { table_.path = path; }

  BoundaryTable read() {
    find_header();
    check_columns();
    file_.for_each_row(
        [&](std::size_t line, const CsvTable::Fields& fields) { add_row(line, fields); });
    if (table_.lines.empty()) file_.fail("there are no rows below the column names");
    file_.check_decimal_marks();
    table_.has_z = has("z");
    return std::move(table_);
  }

 private:
  [[noreturn]] void fail_at_header(const std::string& cause) const {
    file_.fail(text("line ", file_.header_line(), ": ", cause));
  }
  Index uses(std::string_view column) const {
    return static_cast<Index>(std::count_if(headings_.begin(), headings_.end(),
                                            [&](const Heading& h) { return h.column == column; }));
  }
  bool has(std::string_view column) const { return uses(column) > 0; }

  /// "node" and "index" give way to "id", and to a place with its displacement.
  void drop_spare_ids() {
    const auto drop = [&](IdColumn kind) {
      for (Heading& heading : headings_) {
        if (heading.kind == kind &&
            (use_ != Use::NumberedPoints || uses("id") > 1 || (has("x") && has("dx"))))
          heading = {};
      }
    };
    drop(IdColumn::Index);
    drop(IdColumn::Node);
  }

  void find_header() {
    const bool is_mapped = use_ == Use::OtherModel;
    const auto is_header = [&](const CsvTable::Fields& names) {
      headings_.clear();
      for (const std::string& name : names) {
        Heading& heading = headings_.emplace_back(heading_of(name));
        if (starts_with(heading.column, is_mapped ? "id" : "r")) heading = {};
        const bool is_place = heading.column.size() == 1;
        if (!is_place && (use_ == Use::Heights) != (heading.column == "height")) heading = {};
      }
      if (use_ == Use::Heights) return has("x") && has("y") && has("height");
      drop_spare_ids();
      return (has("x") && has("y")) || (!has("x") && has("id") && has("dx") && has("dy"));
    };
    if (!file_.find_header(is_header))
      file_.fail(text("no line names the columns: begin the file with ",
                      use_ == Use::Heights ? "x,y,z,height"
                      : is_mapped          ? "x,y,z,dx,dy,dz"
                                           : kLayouts));
  }

  void check_columns() {
    for (const Heading& heading : headings_) {
      if (!heading.column.empty() && uses(heading.column) > 1)
        fail_at_header(text("two columns stand for ", heading.column, ": remove one"));
      if (heading.kind != IdColumn::None) table_.id_column = heading.kind;
    }
    if (use_ != Use::OtherModel && !has("dx") && !has("dy") && !has("dz")) return;
    for (const char* needed : {"dx", "dy", has("z") ? "dz" : "dx"}) {
      if (!has(needed)) fail_at_header(text("column ", needed, " is missing: add it"));
    }
    if (has("id") && has("x")) {
      fail_at_header(text("with both ids and displacements, x,y,z could be the old places ",
                          "or the new: use ", kLayouts));
    }
  }

  void add_row(std::size_t line, const CsvTable::Fields& fields) {
    const auto has_digit = [](const std::string& field) {
      return std::any_of(field.begin(), field.end(), is_digit);
    };
    if (std::none_of(fields.begin(), fields.end(), has_digit))
      file_.fail(text("line ", line, " has no numbers: remove rows of units or remarks"));
    file_.require_full(line, fields);
    table_.lines.push_back(line);
    for (std::size_t k = 0; k < headings_.size(); ++k) {
      const std::string& column = headings_[k].column;
      if (column == "id") {
        table_.ids.push_back(file_.id({line, column, fields[k]}));
      } else if (column == "height") {
        table_.heights.push_back(file_.number({line, column, fields[k]}));
      } else if (!column.empty()) {
        Points& vectors = column[0] == 'd'   ? table_.displacements
                          : column[0] == 'r' ? table_.rotations
                                             : table_.positions;
        vectors.resize(table_.lines.size(), Vec3::Zero());
        vectors.back()[column.back() - 'x'] = file_.number({line, column, fields[k]});
      }
    }
  }

  Use use_;
  CsvTable file_;
  BoundaryTable table_;
  std::vector<Heading> headings_;
};

}  // namespace

void BoundaryTable::complete_z(const Points& mesh) {
  if (has_z || positions.empty() || mesh.empty()) return;
  if (std::any_of(mesh.begin(), mesh.end(), [&](const Vec3& p) { return p.z() != mesh[0].z(); }))
    refuse(path, "there is no column z, and the mesh's z is not constant: add one.");
  for (Vec3& position : positions) position.z() = mesh[0].z();
}

bool is_table_name(const fs::path& path) {
  return contains(" .CSV .TSV .TXT ", ' ' + upper(path.extension().native()) + ' ');
}

BoundaryTable read_boundary_table(const fs::path& path, bool with_node_numbers) {
  using Use = TableReader::Use;
  return TableReader(path, with_node_numbers ? Use::NumberedPoints : Use::Points).read();
}

std::vector<double> read_heights(const fs::path& path, const Points& wall) {
  BoundaryTable table = TableReader(path, TableReader::Use::Heights).read();
  for (std::size_t row = 0; row < table.heights.size(); ++row) {
    if (table.heights[row] <= 0)
      refuse(path, text("line ", table.lines[row], ": the height must be positive."));
  }
  table.complete_z(wall);
  const PointLocator rows(std::move(table.positions));
  std::vector<double> heights;
  heights.reserve(wall.size());
  for (const Vec3& point : wall)
    heights.push_back(table.heights[rows.nearest(point, 1).at(0).point]);
  return heights;
}

BoundaryTable read_displacement_table(const fs::path& path) {
  return TableReader(path, TableReader::Use::OtherModel).read();
}

}  // namespace rbfmesh::jobs
