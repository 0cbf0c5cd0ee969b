// The colours of the filters' arrays. Each measure of quality is red where it is bad, on a scale
// that is the same for every mesh and iteration.
#ifndef RBFMesh_ColourMaps_h
#define RBFMesh_ColourMaps_h

#include <string>

class vtkSMProxy;

namespace rbfmesh::display {

/// "Quality" for Quality_013, or nothing for an array that is not one iteration's.
std::string StemOfSeries(const std::string& array);

/// Sets up a new colour map, if it is for one of those arrays.
void SetUpColourMap(const std::string& array, vtkSMProxy* map);

}  // namespace rbfmesh::display

#endif
