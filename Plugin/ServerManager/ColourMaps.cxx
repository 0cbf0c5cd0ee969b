#include "ColourMaps.h"

#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTransferFunctionManager.h>

#include <array>
#include <iterator>
#include <map>
#include <vector>

#include "Jobs/report/shown_iterate.h"

namespace rbfmesh::display {
namespace {

/// Names the values of Role, in the order of rbfmesh::PointRole.
void SetUpRoles(vtkSMProxy* map) {
  constexpr double kColours[] = {
      0.85, 0.85, 0.85, 0.84, 0.37, 0.00, 0.20, 0.20, 0.20, 0.00, 0.45, 0.70,  //
      0.94, 0.89, 0.26, 0.00, 0.62, 0.45, 0.80, 0.47, 0.65, 0.34, 0.71, 0.91};
  vtkSMPropertyHelper(map, "IndexedLookup").Set(1);
  vtkSMPropertyHelper(map, "IndexedColors").Set(kColours, std::size(kColours));
  vtkSMStringVectorProperty::SafeDownCast(map->GetProperty("Annotations"))
      ->SetElements(std::vector<std::string>{"0", "free", "1", "given", "2", "fixed", "3",
                                             "sliding", "4", "following", "5", "periodic", "6",
                                             "hanging", "7", "rigid"});
}

void SetUpScale(double bad, double good, vtkSMProxy* map) {
  constexpr double kColours[][3] = {{0.70, 0.09, 0.17},
                                    {0.96, 0.55, 0.32},
                                    {1.00, 0.95, 0.70},
                                    {0.70, 0.86, 0.92},
                                    {0.36, 0.58, 0.80}};
  std::vector<double> points;
  for (int k = 0; k < 5; ++k) {
    const int step = bad < good ? k : 4 - k;
    points.push_back(bad + (good - bad) * step / 4);
    points.insert(points.end(), kColours[step], kColours[step] + 3);
  }
  vtkSMPropertyHelper(map, "RGBPoints").Set(points.data(), points.size());
  vtkSMPropertyHelper(map, "ColorSpace").Set("Lab");
  vtkSMPropertyHelper(map, "NanColor").Set(std::array{0.6, 0.6, 0.6}.data(), 3);
}

}  // namespace

std::string StemOfSeries(const std::string& array) {
  const std::string stem = jobs::stem_of_numbered(array);
  return stem == "Quality" || stem == "VertexQuality" ? stem : "";
}

void SetUpColourMap(const std::string& array, vtkSMProxy* map) {
  // The bad end, and the good one. Those of checkMesh's tests are bad at their usual limits.
  const std::map<std::string, std::pair<double, double>> scales{{"Quality", {0, 1}},
                                                                {"VertexQuality", {0, 1}},
                                                                {"ScaledJacobian", {0, 1}},
                                                                {"ShapePreservation", {0, 1}},
                                                                {"Valid", {0, 1}},
                                                                {"Overlapping", {1, 0}},
                                                                {"NonOrthogonality", {70, 0}},
                                                                {"NonOrthogonalityBefore", {70, 0}},
                                                                {"Skewness", {4, 0}},
                                                                {"SkewnessBefore", {4, 0}},
                                                                {"FaceWeight", {0.05, 0.5}},
                                                                {"VolumeRatio", {0.01, 1}},
                                                                {"FaceTets", {0, 1}},
                                                                {"AspectRatio", {1000, 1}},
                                                                {"Determinant", {0.001, 1}},
                                                                {"Concavity", {0, -1}},
                                                                {"Flatness", {0.8, 1}}};
  const std::string stem = StemOfSeries(array);
  if (const auto scale = scales.find(stem.empty() ? array : stem); scale != scales.end()) {
    SetUpScale(scale->second.first, scale->second.second, map);
    vtkSMPropertyHelper(map, "ScalarRangeInitialized").Set(1);
    vtkSMPropertyHelper(map, "AutomaticRescaleRangeMode").Set(vtkSMTransferFunctionManager::NEVER);
  } else if (array == "TargetDistance") {
    SetUpScale(1, 0, map);  // ParaView fits a length's range to the data
  } else if (array == "Role") {
    SetUpRoles(map);
  }
  map->UpdateVTKObjects();
}

}  // namespace rbfmesh::display
