/**
 * @class vtkSMRBFMeshWriterProxy
 * @brief The proxy of Solver Mesh Writer, whose Status and Report are current after each write.
 */
#ifndef vtkSMRBFMeshWriterProxy_h
#define vtkSMRBFMeshWriterProxy_h

#include <vtkSMWriterProxy.h>

#include "RBFMeshServerManagerModule.h"

class RBFMESHSERVERMANAGER_EXPORT vtkSMRBFMeshWriterProxy : public vtkSMWriterProxy {
 public:
  static vtkSMRBFMeshWriterProxy* New();
  vtkTypeMacro(vtkSMRBFMeshWriterProxy, vtkSMWriterProxy);

  void UpdatePipeline() override;
  void UpdatePipeline(double time) override;

 protected:
  vtkSMRBFMeshWriterProxy() = default;
  ~vtkSMRBFMeshWriterProxy() override = default;
};

#endif
