#ifndef pqRBFMeshMoveWidget_h
#define pqRBFMeshMoveWidget_h

#include <pqPropertyWidget.h>

#include <QTimer>
#include <memory>

class QButtonGroup;
class QLabel;
class QPushButton;
class pqPipelineSource;
class pqRBFMeshHandle;
class pqRBFMeshPatchList;
class pqRBFMeshPreview;
class pqRBFMeshReportSource;
class pqRBFMeshVerdict;
class vtkSMPropertyGroup;

/// The head of Move Boundary's panel: panel_widget="rbfmesh_move" on the group of Patches. It ticks
/// patches, puts a handle in the view, and morphs and saves the mesh. The numbers below it are
/// ParaView's own widgets.
class pqRBFMeshMoveWidget : public pqPropertyWidget {
  Q_OBJECT

 public:
  pqRBFMeshMoveWidget(vtkSMProxy* filter, vtkSMPropertyGroup* group, QWidget* parent = nullptr);
  ~pqRBFMeshMoveWidget() override;

  void apply() override;
  void setView(pqView* view) override;

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private Q_SLOTS:
  /// Each marks one more thing as out of date, for refresh().
  void inputChanged();
  void choiceChanged();
  void motionChanged();

 private:
  void addButtons();
  void observe();
  pqPipelineSource* pipelineSource() const;
  void refresh();
  void placeHandle();
  void showPatches();
  void showStatus();
  void followAdaptation();
  void centreOrigin();
  void chooseTool();
  void zoom();
  void announce();
  void showEndOfNewRamp();

  pqRBFMeshVerdict* Verdict;
  pqRBFMeshPatchList* List;
  QButtonGroup* Tools;
  QPushButton *Zoom = nullptr, *Morph = nullptr, *Save = nullptr;
  QLabel* Notes;
  QTimer Timer;
  bool ListIsStale = true, SurfaceIsStale = true;
  int AppliedRampSteps;
  QString Fault;  ///< Of the motion in the panel.
  std::unique_ptr<pqRBFMeshPreview> Preview;
  std::unique_ptr<pqRBFMeshHandle> Handle;
  std::unique_ptr<pqRBFMeshReportSource> Adaptation;
  QMetaObject::Connection InputUpdates;
};

#endif
