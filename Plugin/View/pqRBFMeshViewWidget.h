#ifndef pqRBFMeshViewWidget_h
#define pqRBFMeshViewWidget_h

#include <pqPropertyWidget.h>

#include <QTimer>
#include <memory>

#include "pqRBFMeshClicks.h"
#include "pqRBFMeshPreview.h"

class pqRBFMeshOverlay;

/// A part of a panel that shows some patches of the filter's input in the view, and takes clicks
/// there, for as long as it is visible itself.
class pqRBFMeshViewWidget : public pqPropertyWidget {
  Q_OBJECT

 public:
  pqRBFMeshViewWidget(vtkSMProxy* filter, QWidget* parent);
  ~pqRBFMeshViewWidget() override;

  void setView(pqView* view) override;

 protected Q_SLOTS:
  /// Each marks one more thing as out of date, for refresh().
  void inputChanged();
  void choiceChanged();
  void lookChanged();

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;
  void refresh();

  /// The names of the patches that the preview is to have.
  virtual QStringList chosen() const = 0;
  /// Null when it has no view any more. Unless it is overridden, it puts `Overlay` there.
  virtual void enterView(pqRenderView* view);
  /// The preview is up to date.
  virtual void showPreview() = 0;
  virtual void takeClick(const pqRBFMeshClicks::Click& click) = 0;

  pqRBFMeshPreview Preview;
  std::unique_ptr<pqRBFMeshOverlay> Overlay;

 private:
  void attach();

  QTimer Timer;
  bool ListIsStale = true, SurfaceIsStale = true;
  std::unique_ptr<pqRBFMeshClicks> Clicks;
  QMetaObject::Connection InputUpdates;
};

#endif
