#include "vtkRBFMeshRepair.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkRBFMeshRepair);

vtkRBFMeshRepair::vtkRBFMeshRepair() { this->SetNumberOfInputPorts(1); }
