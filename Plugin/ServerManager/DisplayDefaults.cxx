#include "DisplayDefaults.h"

#include <vtkDataObject.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMViewProxy.h>

#include <string>
#include <vector>

#include "ColourMaps.h"

namespace rbfmesh::display {

void ColourByQuality(vtkSMProxy* display, const char* array) {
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

void KeepToSeries(vtkSMProxy* display, vtkPVDataInformation* mesh) {
  auto* shown = vtkSMPVRepresentationProxy::SafeDownCast(display);
  if (!shown || !shown->GetUsingScalarColoring()) return;
  const vtkSMPropertyHelper colour(display, "ColorArrayName");
  const std::string array = colour.GetInputArrayNameToProcess(), stem = StemOfSeries(array);
  const int association = colour.GetInputArrayAssociation();
  if (stem.empty() || mesh->GetArrayInformation(array.c_str(), association) ||
      !mesh->GetArrayInformation(stem.c_str(), association))
    return;
  vtkSMViewProxy* view = vtkSMViewProxy::FindView(display);
  const bool hasLegend = view && shown->IsScalarBarVisible(view);
  if (hasLegend) shown->SetScalarBarVisibility(view, false);
  shown->SetScalarColoring(stem.c_str(), association);
  if (hasLegend) shown->SetScalarBarVisibility(view, true);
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
