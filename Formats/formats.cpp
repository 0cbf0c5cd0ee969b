#include "Formats/formats.h"

#include "Core/support/parallel.h"
#include "Formats/abaqus/abaqus.h"
#include "Formats/cgns/cgns.h"
#include "Formats/exodus/exodus.h"
#include "Formats/gmsh/gmsh.h"
#include "Formats/io/input_file.h"
#include "Formats/io/transaction.h"
#include "Formats/io/words.h"
#include "Formats/lsdyna/lsdyna.h"
#include "Formats/mesh/periodic.h"
#include "Formats/nastran/nastran.h"
#include "Formats/openfoam/openfoam.h"
#include "Formats/su2/su2.h"

namespace rbfmesh::formats {
namespace {

struct Format {
  const char* name;
  std::string_view endings;
  /// Starts of lines, in upper case, that only this format has.
  std::string_view marks;
  /// The mesh has a Source, which writes that file again.
  SolverMesh (*read)(const fs::path&);
  FileWriter write = nullptr;
  Criterion criterion = Criterion::Automatic;
  bool is_oriented = false;
};

constexpr std::array<Format, 8> kFormats{{
    {"OpenFOAM", " .FOAM .OPENFOAM ", "", read_openfoam, nullptr, Criterion::FiniteVolume, true},
    {"SU2", " .SU2 ", "NDIME|NZONE", read_su2},
    {"Gmsh", " .MSH .MSH2 .MSH4 .GMSH ", "$MESHFORMAT", read_gmsh, write_gmsh},
    {"CGNS", " .CGNS ", "", read_cgns},
    {"Exodus", " .EXO .E .EX2 .EXII .EXOII .G .GEN ", "", read_exodus},
    {"Abaqus", " .INP ", "*HEADING|*NODE,|*ELEMENT,|*PART,|*INCLUDE,", read_abaqus, nullptr,
     Criterion::Automatic, true},
    {"LS-DYNA", " .K .KEY .DYN ", "*KEYWORD|*ELEMENT_", read_lsdyna, nullptr, Criterion::Automatic,
     true},
    {"Nastran", " .BDF .NAS .NASTRAN .BLK .BULK .FEM ", "BEGIN BULK|CEND|GRID,|GRID*|GRID ",
     read_nastran},
}};

const Format* named(std::string_view name) {
  const auto* found = std::find_if(kFormats.begin(), kFormats.end(),
                                   [&](const Format& f) { return f.name == name; });
  return found == kFormats.end() ? nullptr : found;
}

const Format* by_name(const fs::path& path) {
  fs::path name = upper(path.filename().native());
  if (name.extension() == ".GZ") name = name.stem();
  for (const Format& format : kFormats) {
    if (contains(format.endings, ' ' + name.extension().native() + ' ')) return &format;
  }
  return nullptr;
}

const Format* by_content(const fs::path& path) {
  const std::string head = read_head(path, 1U << 16U);
  const Format* guess = by_name(path);
  if (starts_with(head, "CDF")) return named("Exodus");
  if (head.size() > 4 && starts_with(std::string_view(head).substr(4), "ADF Database"))
    return named("CGNS");
  if (starts_with(head, "\x89HDF")) return guess;
  std::string lines = upper(head.substr(starts_with(head, "\xEF\xBB\xBF") ? 3 : 0));
  std::replace(lines.begin(), lines.end(), '\r', '\n');
  std::vector<std::string_view> all;
  split(lines, '\n', all);
  for (const std::string_view line : all) {
    // An AVS UCD file, which ends in .inp too, starts with its counts.
    if (guess == named("Abaqus") && !line.empty() && line[0] != '#')
      return is_digit(line[0]) ? nullptr : guess;
    for (const Format& format : kFormats) {
      // CalculiX's users keep their nodes in .msh files, but other endings can be trusted.
      if (guess && guess != named("Gmsh")) break;
      for (std::string_view marks = format.marks; !marks.empty();) {
        const std::string_view mark = marks.substr(0, marks.find('|'));
        if (starts_with(line, mark)) return &format;
        marks.remove_prefix(std::min(mark.size() + 1, marks.size()));
      }
    }
  }
  return guess;
}

const Format* detect(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored) ? named("OpenFOAM") : by_content(path);
}

std::optional<std::string> name_of_format(const Format* format) {
  return format ? std::optional<std::string>(format->name) : std::nullopt;
}

}  // namespace

std::optional<std::string> format_by_name(const fs::path& path) {
  return name_of_format(by_name(path));
}

std::optional<std::string> format_of(const fs::path& path) { return name_of_format(detect(path)); }

Criterion criterion_of_format(std::string_view format) {
  const Format* found = named(format);
  return found ? found->criterion : Criterion::Automatic;
}

bool fixes_orientation(std::string_view format) {
  const Format* found = named(format);
  return found && found->is_oriented;
}

FileWriter writer_by_name(const fs::path& path) {
  const Format* format = by_name(path);
  return format ? format->write : nullptr;
}

SolverMesh read_mesh(const fs::path& path) {
  report_progress("Reading the file", 0);
  const Format* format = detect(path);
  if (!format) {
    require_regular_file(path);
    refuse(path,
           "this is not a file of OpenFOAM, SU2, Gmsh, CGNS, Exodus, Abaqus, CalculiX, Nastran or "
           "LS-DYNA. For what ParaView reads, use the plugin or scripts/demo.");
  }
  SolverMesh mesh = format->read(located(path));
  name_periodic_sides(mesh);
  return mesh;
}

}  // namespace rbfmesh::formats
