// Damages sample files at random, from a fixed seed: format_fuzzer SAMPLES ROUNDS [FIRST_ROUND]
//
// Each must be refused with a ReadError that names a file, or else give a sound mesh. That is then
// moved and written, and must read back as the writer said it would.
#include <unistd.h>

#include <fstream>
#include <iostream>
#include <random>
#include <set>

#include "Formats/error.h"
#include "Formats/formats.h"
#include "Formats/io/words.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/point_locator.h"
#include "Jobs/design/design_file.h"
#include "Jobs/file_jobs.h"
#include "Jobs/inputs/surfaces.h"
#include "Jobs/inputs/targets.h"
#include "Jobs/inputs/value_table.h"
#include "Jobs/mapped_targets.h"
#include "Jobs/saving.h"

namespace {

using namespace rbfmesh;
using namespace rbfmesh::formats;
using namespace rbfmesh::jobs;

void require(bool holds, const char* demand) {
  if (!holds) throw std::logic_error(demand);
}

class Mutator {
 public:
  explicit Mutator(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t limit) { return random_() % limit; }

  void damage(std::string& bytes) {
    if (bytes.empty()) return;
    const std::size_t at = below(bytes.size());
    const bool binary = bytes.find('\0') != std::string::npos;
    // Binary data survives only what keeps its length.
    switch (below(binary ? 12 : 9)) {
      case 0:
        return bytes.resize(at);
      case 1:
        bytes.erase(at, 1 + below(24));
        return;
      case 2:
        bytes.insert(at, 1, std::string_view("\n\r\t ,*$=+-.\"'(){};/")[below(19)]);
        return;
      case 3:
        bytes.insert(line_start(bytes, below(bytes.size())), line_at(bytes, at));
        return;
      case 4:
        bytes.erase(line_start(bytes, at), line_at(bytes, at).size());
        return;
      case 5:
      case 6:
        return replace_number(bytes, at);
      case 7:
        bytes[at] = static_cast<char>(bytes[at] ^ 1 << below(8));
        return;
      case 8:
        bytes[at] = static_cast<char>(random_());
        return;
      default:
        bytes.replace(at, 4, std::min<std::size_t>(4, bytes.size() - at),
                      std::string_view("\0\1\x7f\xff", 4)[below(4)]);
    }
  }

 private:
  static std::size_t line_start(const std::string& bytes, std::size_t at) {
    return at == 0 ? 0 : bytes.rfind('\n', at - 1) + 1;
  }
  static std::string line_at(const std::string& bytes, std::size_t at) {
    const std::size_t begin = line_start(bytes, at);
    return bytes.substr(begin, std::min(bytes.find('\n', at), bytes.size()) + 1 - begin);
  }

  void replace_number(std::string& bytes, std::size_t from) {
    constexpr std::array kNumbers{"0",
                                  "1",
                                  "2",
                                  "3",
                                  "7",
                                  "-1",
                                  "",
                                  "2147483647",
                                  "4294967296",
                                  "1e308",
                                  "1e-320",
                                  "nan",
                                  "9223372036854775807",
                                  "-9223372036854775808"};
    const std::size_t begin = bytes.find_first_of("0123456789", from);
    if (begin == std::string::npos) return;
    bytes.replace(begin, bytes.find_first_not_of("0123456789.", begin) - begin,
                  kNumbers.at(below(kNumbers.size())));
  }

  std::mt19937_64 random_;
};

void require_sound(const SolverMesh& mesh) {
  const auto are_points = [&](const std::vector<Index>& points) {
    return std::all_of(points.begin(), points.end(),
                       [&](Index p) { return p >= 0 && p < count(mesh.points()); });
  };
  validate(mesh.mesh);
  require(mesh.node_numbers.size() == mesh.points().size(), "a number for each node");
  require(are_points(mesh.shells.cells.values) && are_points(mesh.beams.values),
          "elements on points");
  for (const Patch& patch : mesh.patches)
    require(are_points(patch.points) && are_points(patch.faces.values), "patches on points");
  file_figures(mesh);
}

void try_mesh(const fs::path& path, const fs::path& output) {
  const SolverMesh mesh = read_mesh(path);
  require_sound(mesh);
  Points moved = mesh.points();
  for (Vec3& point : moved) point.head(2) += Eigen::Vector2d(1, 2) / 7;
  Report report;
  try {
    WriteOptions options;
    options.point_arrays = {{"a", std::vector<double>(moved.size()), true}};
    options.cell_arrays = {{"b", std::vector<double>(mesh.mesh.cell_count()), false}};
    report = save(mesh, moved, output, {}, options);
  } catch (const Error&) {
    // Instances of one part have moved differently, or the like.
    save(mesh, mesh.points(), output);
    return;
  }
  const SolverMesh again = [&] {
    try {
      return read_mesh(output);
    } catch (const ReadError& error) {
      throw std::logic_error(text("what is written can be read: ", error.what()));
    }
  }();
  require(again.node_numbers == mesh.node_numbers, "the same nodes are written");
  const double rounding = report.figures["written"]["rounding"].asDouble();
  for (Index point = 0; point < count(moved); ++point) {
    require((again.points()[point] - moved[point]).norm() <= rounding + 1e-12 * reach_of(moved),
            "points are read as they were written");
  }
}

void try_input(const fs::path& path) {
  MeshBuilder builder("");
  builder.result.mesh.points = topology(Shape::Tetrahedron).corners;
  builder.result.node_numbers = {1, 2, 3, 4};
  builder.add_cell(linear_type(Shape::Tetrahedron), std::array{0, 1, 2, 3}.data(), 1);
  const SolverMesh mesh = builder.finish(fs::path(), MeshBuilder::Lower::Elements);
  if (path.extension() == ".json") {
    const std::string once = design_text(read_design(path));
    require(design_text(parse_design(once)) == once, "a design reads back as it was written");
  } else if (path.filename() == "main.rows.csv") {
    const Design design{
        {{"a", {"wall"}, {}, Offset()}, {"b", {"wall"}, {}, FreeForm{{2, 1, 1}, {}}}}};
    for (const ValueTable::Row& row : read_value_table(path, design).rows)
      require(row.values.size() == 7, "all of the design's values in each row");
  } else if (path.filename() == "main.beam.csv") {
    require(map_table(path, mesh.points()).displacements.size() == 4, "a move for each point");
  } else if (is_table_name(path)) {
    const Targets targets = read_targets(mesh, path).targets;
    require(targets.ids.size() == targets.positions.size(), "a target for each id");
  } else {
    const Surface surface = read_surface(mesh, path, false);
    for (const Index point : surface.simplices.values)
      require(point < count(surface.points), "facets on points");
  }
}

/// Returns whether the sample was read. Round 0 of each sample leaves it whole.
bool try_sample(const fs::path& sample, const fs::path& scratch, std::uint64_t round, bool whole) {
  fs::remove_all(scratch);
  fs::create_directory(scratch);
  fs::copy(sample, scratch / "in", fs::copy_options::recursive);
  fs::path main = scratch / "in";
  std::set<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(scratch / "in")) {
    if (entry.is_regular_file()) files.insert(entry.path());
    if (starts_with(entry.path().filename().native(), "main.")) main = entry.path();
  }
  Mutator mutator(round);
  const fs::path victim = *std::next(files.begin(), static_cast<int>(mutator.below(files.size())));
  std::string bytes(fs::file_size(victim), '\0');
  std::ifstream(victim, std::ios::binary).read(bytes.data(), count(bytes));
  for (std::size_t left = whole ? 0 : 1 + mutator.below(3); left > 0; --left) mutator.damage(bytes);
  std::ofstream(victim, std::ios::binary) << bytes;
  try {
    if (sample.parent_path().filename() == "inputs") {
      try_input(main);
    } else {
      try_mesh(main, scratch / "out" / main.filename());
    }
  } catch (const ReadError& error) {
    if (whole || !starts_with(error.what(), scratch.native()) ||
        printable(error.what()) != error.what())
      throw;
    return false;
  } catch (const WriteError&) {
    // A library may find damage only when it writes.
    require(!whole && !fs::exists(scratch / "out"), "a write that fails leaves nothing");
  }
  return true;
}

}  // namespace

int main(int words, char** word) {
  std::uint64_t round = 0;
  try {
    require(words >= 3, "usage: format_fuzzer SAMPLES ROUNDS [FIRST_ROUND]");
    const fs::path scratch =
        fs::canonical(fs::temp_directory_path()) / text("rbfmesh-fuzz-", getpid());
    const std::set<fs::path> samples{fs::directory_iterator(word[1]), {}};
    const std::uint64_t first = words > 3 ? std::stoull(word[3]) : 0, rounds = std::stoull(word[2]);
    std::uint64_t read = 0;
    std::cout << "The sample at hand is in " << scratch << std::endl;
    for (round = first; round < first + rounds; ++round) {
      const fs::path& sample =
          *std::next(samples.begin(), static_cast<int>(round % samples.size()));
      read += try_sample(sample, scratch, round, round < samples.size()) ? 1 : 0;
    }
    fs::remove_all(scratch);
    std::cout << read << " read, " << rounds - read << " refused\n";
    return 0;
  } catch (const std::exception& error) {
    std::cout << "Round " << round << " fails: " << error.what() << '\n';
    return 1;
  }
}
