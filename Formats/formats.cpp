#include "Formats/formats.h"

#include "Core/support/parallel.h"
#include "Formats/abaqus/abaqus.h"
#include "Formats/cgns/cgns.h"
#include "Formats/exodus/exodus.h"
#include "Formats/fluent/fluent.h"
#include "Formats/gmsh/gmsh.h"
#include "Formats/io/input_file.h"
#include "Formats/io/transaction.h"
#include "Formats/io/words.h"
#include "Formats/lsdyna/lsdyna.h"
#include "Formats/mesh/periodic.h"
#include "Formats/mesh/unmatched_sides.h"
#include "Formats/nastran/nastran.h"
#include "Formats/openfoam/openfoam.h"
#include "Formats/routes.h"
#include "Formats/su2/su2.h"
#include "Formats/vtu/vtu.h"

namespace rbfmesh::formats {
namespace {

struct Format {
  const char* name;
  std::string_view endings;
  /// Starts of lines, in upper case, that only this format has.
  std::string_view marks;
  /// The mesh has a Source, which writes that file again.
  SolverMesh (*read)(const fs::path&);
  /// The endings of its solver's results.
  std::string_view results{};
  Criterion criterion = Criterion::Automatic;
  bool is_oriented = false;
  /// Whether periodic sides need not have the same mesh.
  bool interpolates = false;
  bool has_includes = false;
};

/// Of two with one ending, the first is taken for a new file.
constexpr std::array<Format, 10> kFormats{{
    {"OpenFOAM", " .FOAM .OPENFOAM ", "", read_openfoam, "", Criterion::FiniteVolume, true, true},
    {"SU2", " .SU2 ", "NDIME|NZONE", read_su2},
    {"Gmsh", " .MSH .MSH2 .MSH4 .GMSH ", "$MESHFORMAT", read_gmsh},
    {"Fluent", " .CAS .MSH ", "", read_fluent, " .DAT ", Criterion::FiniteVolume},
    {"CGNS", " .CGNS ", "", read_cgns},
    {"Exodus", " .EXO .E .EX2 .EXII .EXOII .G .GEN ", "", read_exodus},
    {"Abaqus", " .INP ", "*HEADING|*NODE,|*ELEMENT,|*PART,|*INCLUDE,", read_abaqus,
     " .ODB .FRD .DAT .RES ", Criterion::Automatic, true, true, true},
    {"LS-DYNA", " .K .KEY .DYN ", "*KEYWORD|*ELEMENT_", read_lsdyna, " .D3PLOT ",
     Criterion::Automatic, true, false, true},
    {"Nastran", " .BDF .NAS .NASTRAN .BLK .BULK .FEM ", "BEGIN BULK|CEND|GRID,|GRID*|GRID ",
     read_nastran, " .OP2 .F06 .XDB .H5 .H3D ", Criterion::Automatic, false, false, true},
    {"VTU", " .VTU ", "<VTKFILE TYPE=\"UNSTRUCTUREDGRID\"", read_vtu},
}};

template <GmshDialect kDialect>
Written write_gmsh_as(const SolverMesh& mesh, const Points& points, const Orientation& orientation,
                      const Output& output) {
  return write_gmsh(mesh, points, orientation, output, kDialect);
}

/// The kinds of new file, by their names as bare() leaves them.
constexpr std::array<std::pair<std::string_view, FileWriter>, 5> kWriters{{
    {"GMSH", write_gmsh_as<GmshDialect::Version4>},
    {"GMSH4", write_gmsh_as<GmshDialect::Version4>},
    {"GMSH2", write_gmsh_as<GmshDialect::Version2>},
    {"PYFR", write_gmsh_as<GmshDialect::PyFR>},
    {"VTU", write_vtu},
}};

const Format* named(std::string_view name) {
  const auto* found = std::find_if(kFormats.begin(), kFormats.end(),
                                   [&](const Format& f) { return f.name == name; });
  return found == kFormats.end() ? nullptr : found;
}

const Format* by_name(const fs::path& path) {
  for (const Format& format : kFormats) {
    if (has_ending(format.endings, path)) return &format;
  }
  return nullptr;
}

const Format* by_content(const fs::path& path) {
  const std::string head = read_head(path, 1U << 16U);
  const Format* guess = by_name(path);
  if (starts_with(head, "CDF")) return named("Exodus");
  if (head.size() > 4 && starts_with(std::string_view(head).substr(4), "ADF Database"))
    return named("CGNS");
  if (starts_with(head, "\x89HDF"))
    return guess == named("CGNS") || guess == named("Exodus") ? guess : nullptr;
  std::string lines = upper(head.substr(starts_with(head, "\xEF\xBB\xBF") ? 3 : 0));
  if (const std::string_view first = trim(lines); (!guess || guess == named("Gmsh")) &&
                                                  first.size() > 1 && first[0] == '(' &&
                                                  is_digit(first[1]))
    return named("Fluent");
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
  return is_folder(path) ? named("OpenFOAM") : by_content(path);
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

bool is_deck_name(const fs::path& path) {
  const Format* format = by_name(path);
  return format && format->has_includes;
}

std::vector<std::string> results_beside(std::string_view format, const fs::path& path) {
  std::vector<std::string> results;
  const Format* found = named(format);
  if (!found || found->results.empty()) return results;
  for (const std::string& name : names_in(path.parent_path())) {
    const bool has_stem = stem_of(name) == stem_of(path) && name != path.filename();
    // LS-DYNA's have one name, whatever the deck's.
    if (has_stem ? has_ending(found->results, name)
                 : contains(found->results, " ." + upper(name) + ' '))
      results.push_back(name);
  }
  return results;
}

FileWriter choose_writer(const SolverMesh& mesh, bool same_cells, const fs::path& path,
                         std::string_view format) {
  if (path.empty()) throw WriteError("No file name is given to write to.");
  const Format *own = mesh.source ? named(mesh.format) : nullptr, *by_ending = by_name(path);
  const bool has_own_name = own && (!by_ending || has_ending(own->endings, path) ||
                                    ending_of(path) == ending_of(mesh.path));
  if (own && same_cells && (format.empty() ? has_own_name : bare(format) == bare(own->name)))
    return nullptr;
  const std::string wanted = bare(!format.empty() ? format : by_ending ? by_ending->name : "");
  for (const auto& [name, writer] : kWriters) {
    if (name == wanted) return writer;
  }
  if (!format.empty())
    cannot_write(path, text(quote(format),
                            " is no format that this mesh can have. Use gmsh4, gmsh2, pyfr or vtu",
                            own && same_cells ? text(", or its own, ", own->name) : "", '.'));
  const char* remedy = "a name that ends in .msh for Gmsh, or in .vtu.";
  if (!own || !same_cells)
    cannot_write(path, text(mesh.format.empty() ? "the mesh did not come from a solver's file"
                                                : "the cells are no longer those of the file",
                            ", so it needs a new one. Give ", remedy));
  cannot_write(path,
               text("that is the name of a file of ", by_ending->name, ", but the mesh is from ",
                    mesh.format, ". Keep the format, or give ", remedy));
}

bool writes_arrays(const SolverMesh& mesh, const fs::path& path, std::string_view format) {
  const FileWriter writer = choose_writer(mesh, true, path, format);
  return writer ? writer == write_vtu : mesh.format == "VTU";
}

SolverMesh read_mesh(const fs::path& path) {
  report_progress("Reading the file", 0);
  const Format* format = detect(path);
  if (!format) {
    require_regular_file(path);
    refuse(path, route_for(path));
  }
  SolverMesh mesh = format->read(located(path));
  name_periodic_sides(mesh);
  for (std::string& warning : unmatched_side_warnings(mesh, format->interpolates))
    mesh.warnings.push_back(std::move(warning));
  return mesh;
}

}  // namespace rbfmesh::formats
