#ifndef pqRBFMeshMoveWidget_h
#define pqRBFMeshMoveWidget_h

#include "pqRBFMeshViewWidget.h"

class QButtonGroup;
class QPushButton;
class pqPipelineSource;
class pqRBFMeshHandle;
class pqRBFMeshPatchList;
class pqRBFMeshReportSource;
class pqRBFMeshStatus;
class vtkSMPropertyGroup;

/// The head of Move Boundary's panel: panel_widget="rbfmesh_move" on the group of Patches. It ticks
/// patches, puts a handle in the view, and morphs and saves the mesh. The numbers below it are
/// ParaView's own widgets.
class pqRBFMeshMoveWidget : public pqRBFMeshViewWidget {
  Q_OBJECT

 public:
  pqRBFMeshMoveWidget(vtkSMProxy* filter, vtkSMPropertyGroup* group, QWidget* parent = nullptr);
  ~pqRBFMeshMoveWidget() override;

  void apply() override;

 protected:
  QStringList chosen() const override;
  void enterView(pqRenderView* view) override;
  void showPreview() override;
  void takeClick(const pqRBFMeshClicks::Click& click) override;

 private:
  /// Tells ParaView of an edit that waits for Apply.
  void announce();
  void addButtons();
  void observe();
  pqPipelineSource* pipelineSource() const;
  void showStatus();
  void followAdaptation();
  void centreOrigin();
  void chooseTool();
  void zoom();
  void showEndOfNewRamp();

  pqRBFMeshStatus* Status;
  pqRBFMeshPatchList* List;
  QButtonGroup* Tools;
  QPushButton *Zoom = nullptr, *Morph = nullptr, *Save = nullptr;
  int AppliedRampSteps;
  QString Fault;  ///< Of the motion in the panel.
  std::unique_ptr<pqRBFMeshHandle> Handle;
  std::unique_ptr<pqRBFMeshReportSource> Adaptation;
};

#endif
