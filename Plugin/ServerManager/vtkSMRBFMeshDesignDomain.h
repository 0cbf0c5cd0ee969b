/**
 * @class vtkSMRBFMeshDesignDomain
 * @brief Accepts an input that comes from RBF Mesh Design, so that Save Data offers its design.
 */
#ifndef vtkSMRBFMeshDesignDomain_h
#define vtkSMRBFMeshDesignDomain_h

#include <vtkSMDomain.h>

#include "RBFMeshServerManagerModule.h"

class RBFMESHSERVERMANAGER_EXPORT vtkSMRBFMeshDesignDomain : public vtkSMDomain {
 public:
  static vtkSMRBFMeshDesignDomain* New();
  vtkTypeMacro(vtkSMRBFMeshDesignDomain, vtkSMDomain);

  int IsInDomain(vtkSMProperty* property) override;

 protected:
  vtkSMRBFMeshDesignDomain() = default;
  ~vtkSMRBFMeshDesignDomain() override = default;
};

#endif
