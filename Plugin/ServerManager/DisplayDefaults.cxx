#include "DisplayDefaults.h"

#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMViewProxy.h>

#include <iterator>
#include <string>
#include <vector>

namespace rbfmesh::display {
namespace {

/// Leaves alone a colour map that exists, since the user may have changed it.
void CreateColourMap(vtkSMSessionProxyManager* proxies, const std::string& array) {
  if (proxies->GetProxy("lookup_tables", (array + ".PVLookupTable").c_str())) return;
  constexpr double kColours[] = {0.0,  0.70, 0.09, 0.17,  //
                                 0.25, 0.96, 0.55, 0.32,  //
                                 0.5,  1.00, 0.95, 0.70,  //
                                 0.75, 0.70, 0.86, 0.92,  //
                                 1.0,  0.36, 0.58, 0.80};
  constexpr double kGrey[] = {0.6, 0.6, 0.6};
  vtkNew<vtkSMTransferFunctionManager> manager;
  vtkSMProxy* map = manager->GetColorTransferFunction(array.c_str(), proxies);
  vtkSMPropertyHelper(map, "RGBPoints").Set(kColours, std::size(kColours));
  vtkSMPropertyHelper(map, "ColorSpace").Set("Lab");
  vtkSMPropertyHelper(map, "NanColor").Set(kGrey, 3);
  vtkSMPropertyHelper(map, "ScalarRangeInitialized").Set(1);
  vtkSMPropertyHelper(map, "AutomaticRescaleRangeMode").Set(vtkSMTransferFunctionManager::NEVER);
  map->UpdateVTKObjects();
}

/// Names the values of Role, in the order of rbfmesh::PointRole.
void CreateRoleMap(vtkSMSessionProxyManager* proxies) {
  if (proxies->GetProxy("lookup_tables", "Role.PVLookupTable")) return;
  constexpr double kColours[] = {
      0.85, 0.85, 0.85, 0.84, 0.37, 0.00, 0.20, 0.20, 0.20, 0.00, 0.45, 0.70,  //
      0.94, 0.89, 0.26, 0.00, 0.62, 0.45, 0.80, 0.47, 0.65, 0.34, 0.71, 0.91};
  vtkNew<vtkSMTransferFunctionManager> manager;
  vtkSMProxy* map = manager->GetColorTransferFunction("Role", proxies);
  vtkSMPropertyHelper(map, "IndexedLookup").Set(1);
  vtkSMPropertyHelper(map, "IndexedColors").Set(kColours, std::size(kColours));
  vtkSMStringVectorProperty::SafeDownCast(map->GetProperty("Annotations"))
      ->SetElements(std::vector<std::string>{"0", "free", "1", "given", "2", "fixed", "3",
                                             "sliding", "4", "following", "5", "periodic", "6",
                                             "hanging", "7", "rigid"});
  map->UpdateVTKObjects();
}

}  // namespace

void ColourByQuality(vtkSMProxy* display, const char* array) {
  for (const char* name :
       {"Quality", "VertexQuality", "ScaledJacobian", "ShapePreservation", "Valid"}) {
    CreateColourMap(display->GetSessionProxyManager(), name);
  }
  CreateRoleMap(display->GetSessionProxyManager());
  vtkSMPropertyHelper(display, "ColorArrayName").SetInputArrayToProcess(vtkDataObject::CELL, array);
  // Under ParaView's lights alone, a flat mesh is much darker than its legend.
  vtkSMPropertyHelper(display, "Ambient").Set(0.25);
}

void ColourShownDisplay(vtkSMProxy* display, const char* array) {
  auto* shown = vtkSMPVRepresentationProxy::SafeDownCast(display);
  if (!shown || shown->GetUsingScalarColoring()) return;
  ColourByQuality(display, array);
  shown->SetScalarColoring(array, vtkDataObject::CELL);
  vtkSMViewProxy* view = vtkSMViewProxy::FindView(display);
  if (view && vtkSMPropertyHelper(display, "Visibility").GetAsInt())
    shown->SetScalarBarVisibility(view, true);
}

void SubdivideCurvedCells(vtkSMProxy* display, vtkPVDataInformation* mesh) {
  // Level 1 draws triangles between the nodes, and each further level makes four of one.
  const vtkTypeInt64 nodes = mesh->GetNumberOfPoints();
  const int level = nodes <= 100000 ? 3 : nodes <= 500000 ? 2 : 1;
  vtkSMPropertyHelper(display, "NonlinearSubdivisionLevel", /*quiet=*/true).Set(level);
}

void WidenLines(vtkSMProxy* display) { vtkSMPropertyHelper(display, "LineWidth").Set(2.5); }

void PlotQuality(vtkSMProxy* display) {
  auto* series = vtkSMStringVectorProperty::SafeDownCast(display->GetProperty("SeriesVisibility"));
  if (!series || !display->GetProperty("UseIndexForXAxis")) return;
  vtkSMPropertyHelper(display, "UseIndexForXAxis").Set(0);
  vtkSMPropertyHelper(display, "XArrayName").Set("Iteration");
  series->SetElements(std::vector<std::string>{"MeanQuality", "1", "MinQuality", "1", "Iteration",
                                               "0", "QualityNorm", "0", "InvertedCells", "0",
                                               "BoundaryError", "0"});
  vtkSMStringVectorProperty::SafeDownCast(display->GetProperty("SeriesColor"))
      ->SetElements(std::vector<std::string>{"MeanQuality", "0.36", "0.58", "0.8",  //
                                             "MinQuality", "0.96", "0.55", "0.32"});
  // A history of one row is a point.
  if (auto* markers =
          vtkSMStringVectorProperty::SafeDownCast(display->GetProperty("SeriesMarkerStyle"))) {
    const std::string circle = "4";
    markers->SetElements(std::vector<std::string>{"MeanQuality", circle, "MinQuality", circle});
    vtkSMStringVectorProperty::SafeDownCast(display->GetProperty("SeriesMarkerSize"))
        ->SetElements(std::vector<std::string>{"MeanQuality", "7", "MinQuality", "7"});
  }
}

}  // namespace rbfmesh::display
