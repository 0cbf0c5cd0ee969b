#include "vtkSMRBFMeshDesignDomain.h"

#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <string_view>

vtkStandardNewMacro(vtkSMRBFMeshDesignDomain);

int vtkSMRBFMeshDesignDomain::IsInDomain(vtkSMProperty* property) {
  for (vtkSMProxy* source = vtkSMUncheckedPropertyHelper(property).GetAsProxy();
       source && source->GetProperty("Input");
       source = vtkSMPropertyHelper(source, "Input").GetAsProxy()) {
    if (std::string_view(source->GetXMLName()) == "RBFMeshDesign") return 1;
  }
  return 0;
}
