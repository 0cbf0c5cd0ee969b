#include "Formats/cad/cad.h"

#include "Formats/io/input_file.h"
#include "Formats/io/words.h"

#ifdef RBFMESH_HAS_CAD
#include "Formats/cad/open_cascade/exact_geometry.h"
#include "Formats/cad/open_cascade/translation.h"
#include "Formats/io/isolated.h"
#endif

namespace rbfmesh::formats {
namespace {

std::string cad_format(const fs::path& path) {
  const std::string name = upper(path.filename().native());
  for (const char* ending : {".STEP", ".STP", ".STEP.GZ", ".STP.GZ", ".STPZ"}) {
    if (ends_with(name, ending)) return "STEP";
  }
  return ends_with(name, ".IGES") || ends_with(name, ".IGS") ? "IGES" : "";
}

}  // namespace

bool is_cad_name(const fs::path& path) { return !cad_format(path).empty(); }

#ifdef RBFMESH_HAS_CAD

CadFile read_cad(const fs::path& path) {
  // Healing and tessellating take far longer than to parse the same bytes of a mesh.
  constexpr int kSlowness = 12;
  const std::string format = cad_format(path);
  if (format.empty()) refuse(path, "the name of a CAD file ends in .step, .stp, .iges or .igs.");
  const InputFile file(path);
  if (trim(file.content()).empty()) refuse(path, "it is empty.");
  try {
    const auto work = [&] {
      return format == "STEP" ? translate_step(file) : translate_iges(file);
    };
    CadFile read = unpack_cad(run_isolated(file.content().size(), work, kSlowness));
    read.format = format;
    return read;
  } catch (const IsolatedFailure& failure) {
    refuse(path, failure.what());
  }
}

#else

CadFile read_cad(const fs::path& path) {
  refuse(path,
         "this build of RBFMesh cannot read CAD, since it was made without Open CASCADE. Install "
         "that and build again, or export the part as a fine STL.");
}

#endif

}  // namespace rbfmesh::formats
