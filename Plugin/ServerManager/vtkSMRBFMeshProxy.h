/**
 * @class vtkSMRBFMeshProxy
 * @brief The client's side of the RBFMesh filters.
 *
 * Keeps the information properties (Status, StatusMessage, Report) current after every update, in
 * scripts as in the GUI. With the hint `<QualityDisplay array="NAME"/>`, each new display of the
 * mesh is coloured by that cell array and draws curved cells curved, and new colour maps are those
 * of ColourMaps.h.
 */
#ifndef vtkSMRBFMeshProxy_h
#define vtkSMRBFMeshProxy_h

#include <vtkSMSourceProxy.h>
#include <vtkWeakPointer.h>

#include <vector>

#include "RBFMeshServerManagerModule.h"

class RBFMESHSERVERMANAGER_EXPORT vtkSMRBFMeshProxy : public vtkSMSourceProxy {
 public:
  static vtkSMRBFMeshProxy* New();
  vtkTypeMacro(vtkSMRBFMeshProxy, vtkSMSourceProxy);
  vtkSMRBFMeshProxy(const vtkSMRBFMeshProxy&) = delete;
  void operator=(const vtkSMRBFMeshProxy&) = delete;

 protected:
  vtkSMRBFMeshProxy() = default;
  ~vtkSMRBFMeshProxy() override = default;

  void CreateVTKObjects() override;
  void PostUpdateData(bool usingCache) override;
  void AddConsumer(vtkSMProperty* property, vtkSMProxy* consumer) override;

 private:
  const char* GetQualityArray();
  void OnRegister(vtkObject*, unsigned long, void* registered);

  bool WatchesColourMaps = false;

  /// Displays that were made while there was no mesh to colour.
  std::vector<vtkWeakPointer<vtkSMProxy>> Waiting;
};

#endif
