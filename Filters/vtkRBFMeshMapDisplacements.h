/**
 * @class vtkRBFMeshMapDisplacements
 * @brief Moves a wall (input 0) by the displacements of a structural model (input 1).
 *
 * Wraps rbfmesh::Mapper, and keeps it while the points of both stay the same. Output 1 has the
 * wall's loads on the structure. xml/MapDisplacements.xml describes the properties.
 */
#ifndef vtkRBFMeshMapDisplacements_h
#define vtkRBFMeshMapDisplacements_h

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshMapDisplacements : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshMapDisplacements* New();
  vtkTypeMacro(vtkRBFMeshMapDisplacements, vtkRBFMeshAlgorithm);

  /// Point arrays of the structure, and one of the wall. Empty or "None" for none.
  vtkSetStdStringFromCharMacro(Displacements);
  vtkGetCharFromStdStringMacro(Displacements);
  vtkSetStdStringFromCharMacro(Rotations);
  vtkGetCharFromStdStringMacro(Rotations);
  vtkSetStdStringFromCharMacro(Forces);
  vtkGetCharFromStdStringMacro(Forces);

  vtkSetMacro(ScaleFactor, double);
  vtkGetMacro(ScaleFactor, double);

  vtkSetMacro(Linear, bool);
  vtkGetMacro(Linear, bool);

 protected:
  vtkRBFMeshMapDisplacements();
  ~vtkRBFMeshMapDisplacements() override;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int GetMeshOutputType(vtkDataObject*) const override { return VTK_POLY_DATA; }
  void Execute(rbfmesh::filters::Job& job) override;

 private:
  std::string Displacements = "None";
  std::string Rotations = "None";
  std::string Forces = "None";
  double ScaleFactor = 1;
  bool Linear = false;

  struct Cache;
  std::unique_ptr<Cache> Kept;
};

#endif
