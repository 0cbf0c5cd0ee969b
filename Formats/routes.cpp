#include "Formats/routes.h"

#include <algorithm>
#include <array>

#include "Formats/io/input_file.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

struct Route {
  std::string_view endings;
  const char* text;
};

constexpr std::array<Route, 7> kRoutes{{
    {" .CAS.H5 .MSH.H5 ",
     "Fluent's HDF5 files are not read. In Fluent, enter /file/cff-files no, and write the case "
     "again."},
    {" .UNV .MED .MESH .NEU ",
     "this format is not read. Convert it with: gmsh FILE -save -o NEW.msh; or, for a .neu file, "
     "with OpenFOAM's gambitToFoam."},
    {" .CDB .CAE .MECHDAT .HM ",
     "a preprocessor's database is not read. Have it export a deck for Nastran or Abaqus."},
    {" .CCM .SIM .GTM .DEF .UGRID .PW ",
     "this format is not read. Have the program that made it export CGNS."},
    {" .ODB .OP2 .FRD .RST .F06 .DAT.H5 ",
     "this holds results, and is no mesh that can be written again. Give the solver's input file."},
    {" .STEP .STP .IGES .IGS .STL .STLB .OBJ ",
     "this is a shape, and no mesh. Give it as the target of fit or curve, or mesh it with Gmsh."},
    {" .CSV .TSV ", "this is a table, and no mesh. Give it after --boundary or --displacements."},
}};

const Route* find_route(const fs::path& path) {
  const std::string last = ending_of(path), both = ending_of(stem_of(path)) + last;
  const auto* found = std::find_if(kRoutes.begin(), kRoutes.end(), [&](const Route& route) {
    return !last.empty() &&
           (contains(route.endings, ' ' + last + ' ') || contains(route.endings, ' ' + both + ' '));
  });
  return found == kRoutes.end() ? nullptr : found;
}

}  // namespace

std::string route_for(const fs::path& path) {
  if (const Route* route = find_route(path)) return route->text;
  if (contains(read_head(path, 4096), "FoamFile"))
    return "this is one file of an OpenFOAM case. Give the case's folder.";
  return "this is not a file of OpenFOAM, Fluent, SU2, Gmsh, CGNS, Exodus, Abaqus, CalculiX, "
         "Nastran or LS-DYNA, nor a .vtu. If ParaView opens it, use the plugin; or apply Merge "
         "Blocks there, and save that as .vtu.";
}

}  // namespace rbfmesh::formats
