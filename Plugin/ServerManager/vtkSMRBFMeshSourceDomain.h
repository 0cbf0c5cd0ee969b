/**
 * @class vtkSMRBFMeshSourceDomain
 * @brief Accepts an input that Solver Mesh Reader read from a CGNS or Exodus file.
 *
 * Save Data picks a writer by the file's ending alone. With this domain ours takes such a mesh,
 * which ParaView's writers would strip of its boundary conditions, and leaves them all others.
 */
#ifndef vtkSMRBFMeshSourceDomain_h
#define vtkSMRBFMeshSourceDomain_h

#include <vtkSMDomain.h>

#include "RBFMeshServerManagerModule.h"

class RBFMESHSERVERMANAGER_EXPORT vtkSMRBFMeshSourceDomain : public vtkSMDomain {
 public:
  static vtkSMRBFMeshSourceDomain* New();
  vtkTypeMacro(vtkSMRBFMeshSourceDomain, vtkSMDomain);

  int IsInDomain(vtkSMProperty* property) override;

 protected:
  vtkSMRBFMeshSourceDomain() = default;
  ~vtkSMRBFMeshSourceDomain() override = default;
};

#endif
