#ifndef pqRBFMeshArrayWidget_h
#define pqRBFMeshArrayWidget_h

#include <pqPropertyWidget.h>

/// A plain list of a property's arrays: panel_widget="rbfmesh_array". ParaView's own list puts a
/// "forbidden" sign beside the entry that is no array, which here is the default, Automatic.
class pqRBFMeshArrayWidget : public pqPropertyWidget {
  Q_OBJECT

 public:
  pqRBFMeshArrayWidget(vtkSMProxy* filter, vtkSMProperty* name, QWidget* parent = nullptr);
};

#endif
