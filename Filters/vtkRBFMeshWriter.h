/**
 * @class vtkRBFMeshWriter
 * @brief Writes the solver's file that its input came from, with the input's coordinates.
 *
 * The status judges the mesh as it was written. xml/SolverMeshWriter.xml has the details.
 */
#ifndef vtkRBFMeshWriter_h
#define vtkRBFMeshWriter_h

#include <string>

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshWriter : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshWriter* New();
  vtkTypeMacro(vtkRBFMeshWriter, vtkRBFMeshAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// Returns 0 if nothing was written. Collective.
  int Write();

 protected:
  vtkRBFMeshWriter();
  ~vtkRBFMeshWriter() override = default;

  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  void Execute(rbfmesh::filters::Job& job) override;

 private:
  std::string FileName;
};

#endif
