#include "vtkSMRBFMeshSourceDomain.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <string>

#include "Formats/formats.h"

vtkStandardNewMacro(vtkSMRBFMeshSourceDomain);

int vtkSMRBFMeshSourceDomain::IsInDomain(vtkSMProperty* property) {
  const auto isA = [](vtkSMProxy* proxy, const std::string& name) {
    return proxy->GetVTKClassName() && proxy->GetVTKClassName() == name;
  };
  vtkSMProxy* source = vtkSMUncheckedPropertyHelper(property).GetAsProxy();
  while (source && source->GetProperty("Input")) {
    // Cells of a higher order cannot go back into the file.
    if (isA(source, "vtkRBFMeshCurving") && vtkSMPropertyHelper(source, "Order").GetAsInt() > 1)
      return 0;
    source = vtkSMPropertyHelper(source, "Input").GetAsProxy();
  }
  if (!source || !isA(source, "vtkRBFMeshReader")) return 0;
  const char* path = vtkSMPropertyHelper(source, "FileName").GetAsString();
  const auto format = rbfmesh::formats::format_by_name(path ? path : "");
  return format == "CGNS" || format == "Exodus";
}
