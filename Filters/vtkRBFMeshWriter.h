/**
 * @class vtkRBFMeshWriter
 * @brief Writes the solver's file that its input came from, with the input's coordinates.
 *
 * The status judges the mesh as it was written. xml/SolverMeshWriter.xml has the details.
 */
#ifndef vtkRBFMeshWriter_h
#define vtkRBFMeshWriter_h

#include <memory>
#include <string>
#include <vector>

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshWriter : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshWriter* New();
  vtkTypeMacro(vtkRBFMeshWriter, vtkRBFMeshAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  vtkSetStdStringFromCharMacro(Format);
  vtkGetCharFromStdStringMacro(Format);
  vtkSetMacro(Overwrite, bool);
  vtkGetMacro(Overwrite, bool);
  vtkSetStdStringFromCharMacro(Time);
  vtkGetCharFromStdStringMacro(Time);
  vtkSetMacro(WriteTimeSteps, bool);
  vtkGetMacro(WriteTimeSteps, bool);

  /// Returns 0 if nothing was written. Collective.
  int Write();

 protected:
  vtkRBFMeshWriter();
  ~vtkRBFMeshWriter() override = default;

  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;
  void Execute(rbfmesh::filters::Job& job) override;

 private:
  std::string FileName, Format, Time;
  bool Overwrite = false, WriteTimeSteps = false;
  std::vector<double> Steps;  // those still to be written, the next one last
  std::shared_ptr<rbfmesh::jobs::Report> FirstFault;  // among the others
};

#endif
