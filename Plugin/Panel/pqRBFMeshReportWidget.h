#ifndef pqRBFMeshReportWidget_h
#define pqRBFMeshReportWidget_h

#include <pqPropertyWidget.h>

#include <QVector>

#include "pqRBFMeshReportSource.h"

class QLabel;
class QPushButton;
class QSlider;
class pqPipelineSource;
class pqRBFMeshHistoryPlot;
class pqRBFMeshFindings;
class pqRBFMeshStatus;
class vtkSMPropertyGroup;

/// Shows the last run's report: panel_widget="rbfmesh_report" on a property group. Its slider sets
/// ShowIteration at once, with no Apply, and its button selects the worst cells.
class pqRBFMeshReportWidget : public pqPropertyWidget {
  Q_OBJECT

 public:
  pqRBFMeshReportWidget(vtkSMProxy* filter, vtkSMPropertyGroup* group, QWidget* parent = nullptr);

  /// New settings make a new history, so this goes back to showing the result. A job that was
  /// stopped runs again.
  void apply() override;

 private:
  pqPipelineSource* pipelineSource() const;
  void showReport();
  void keepApplyEnabled();
  void showFigures();
  void showHistory();
  void stepTo(int position);
  void selectWorstCells();

  pqRBFMeshReportSource Source;
  pqRBFMeshStatus* Status = nullptr;  ///< Null if the head of the panel has it.
  QWidget* Figures;
  pqRBFMeshFindings* Findings;
  QPushButton* Select;
  pqRBFMeshHistoryPlot* Plot;
  QLabel* Iterate;
  QSlider* Slider;
  bool Stopped = false;
  QVector<int> Kept;  ///< The iteration at each position of the slider.
};

#endif
