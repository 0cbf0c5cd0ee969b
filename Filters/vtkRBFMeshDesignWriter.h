/**
 * @class vtkRBFMeshDesignWriter
 * @brief Writes the design that made its input, as JSON.
 */
#ifndef vtkRBFMeshDesignWriter_h
#define vtkRBFMeshDesignWriter_h

#include "vtkRBFMeshWriter.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshDesignWriter : public vtkRBFMeshWriter {
 public:
  static vtkRBFMeshDesignWriter* New();
  vtkTypeMacro(vtkRBFMeshDesignWriter, vtkRBFMeshWriter);

 protected:
  vtkRBFMeshDesignWriter() = default;
  ~vtkRBFMeshDesignWriter() override = default;

  void Execute(rbfmesh::filters::Job& job) override;
};

#endif
