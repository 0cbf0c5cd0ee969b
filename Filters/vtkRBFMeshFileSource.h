/**
 * @class vtkRBFMeshFileSource
 * @brief What the readers share.
 */
#ifndef vtkRBFMeshFileSource_h
#define vtkRBFMeshFileSource_h

#include <string>

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshFileSource : public vtkRBFMeshAlgorithm {
 public:
  vtkTypeMacro(vtkRBFMeshFileSource, vtkRBFMeshAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

 protected:
  vtkRBFMeshFileSource();
  ~vtkRBFMeshFileSource() override = default;

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  /// Throws InvalidInput if there is none.
  const std::string& RequireFileName() const;

 private:
  std::string FileName;
};

#endif
