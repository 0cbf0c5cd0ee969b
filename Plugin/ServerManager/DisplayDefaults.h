// How a new display of a filter's output looks until the user changes it.
#ifndef RBFMesh_DisplayDefaults_h
#define RBFMesh_DisplayDefaults_h

class vtkPVDataInformation;
class vtkSMProxy;

namespace rbfmesh::display {

/// Colours by a cell array.
void ColourByQuality(vtkSMProxy* display, const char* array);

/// The same, with a legend, for a display that is already in a view and has no colours yet.
void ColourShownDisplay(vtkSMProxy* display, const char* array);

/// A display that is coloured by an iteration which the mesh no longer has takes the result's
/// array.
void KeepToSeries(vtkSMProxy* display, vtkPVDataInformation* mesh);

/// Draws curved cells as finely as their number allows.
void SubdivideCurvedCells(vtkSMProxy* display, vtkPVDataInformation* mesh);

/// The boundary of a planar mesh is lines, which at ParaView's width can hardly be seen.
void WidenLines(vtkSMProxy* display);

/// Makes a chart plot the mean and the worst quality against the iteration.
void PlotQuality(vtkSMProxy* display);

}  // namespace rbfmesh::display

#endif
