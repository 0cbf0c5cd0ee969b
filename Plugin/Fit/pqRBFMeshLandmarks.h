#ifndef pqRBFMeshLandmarks_h
#define pqRBFMeshLandmarks_h

#include <QWidget>
#include <memory>

#include "pqRBFMeshClicks.h"

class QLabel;
class QPushButton;
class pqRBFMeshOverlay;
class pqRepresentation;
class vtkSMProxy;

/// Picks the landmarks of RBF Mesh Fit, each by a click on the mesh and one on the target. The view
/// shows only the one that is to be clicked, and an arrow for each landmark.
class pqRBFMeshLandmarks : public QWidget {
  Q_OBJECT
  Q_PROPERTY(QList<QVariant> numbers READ numbers WRITE setNumbers NOTIFY numbersChanged)

 public:
  pqRBFMeshLandmarks(vtkSMProxy* filter, QWidget* parent);
  ~pqRBFMeshLandmarks() override;

  QList<QVariant> numbers() const { return this->Numbers; }
  void setNumbers(const QList<QVariant>& numbers);

 Q_SIGNALS:
  void numbersChanged();
  /// What to click next; empty when it is done.
  void advised(const QString& advice);

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  void enterView();
  void drawArrows();
  void setPicking(bool on);
  void showAlone(const char* input);
  void take(const pqRBFMeshClicks::Click& click);

  vtkSMProxy* Filter;
  QList<QVariant> Numbers;
  std::optional<Eigen::Vector3d> From;
  QLabel* Count;
  QPushButton *Pick, *Drop;
  QPointer<pqRenderView> View;
  QList<QPointer<pqRepresentation>> WereShown;
  std::unique_ptr<pqRBFMeshClicks> Clicks;
  std::unique_ptr<pqRBFMeshOverlay> Overlay;
};

#endif
