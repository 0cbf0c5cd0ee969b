#ifndef pqRBFMeshFitWidget_h
#define pqRBFMeshFitWidget_h

#include <pqPropertyWidget.h>

class QComboBox;
class vtkSMPropertyGroup;

/// The head of RBF Mesh Fit's panel: panel_widget="rbfmesh_fit" on a group. It chooses or opens the
/// target and the source, and has the landmarks.
class pqRBFMeshFitWidget : public pqPropertyWidget {
  Q_OBJECT

 public:
  pqRBFMeshFitWidget(vtkSMProxy* filter, vtkSMPropertyGroup* group, QWidget* parent = nullptr);

 private Q_SLOTS:
  void listShapes();

 private:
  void choose(QComboBox* box);

  QList<QComboBox*> Shapes;  ///< Each is named after its input property.
};

#endif
