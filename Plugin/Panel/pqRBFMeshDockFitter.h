#ifndef pqRBFMeshDockFitter_h
#define pqRBFMeshDockFitter_h

#include <QObject>
#include <QPointer>
#include <QScrollArea>

/// Keeps a widget within the visible width of the Properties panel. At its default width,
/// ParaView's panel is wider than its dock, and hides the right end of each row.
class pqRBFMeshDockFitter : public QObject {
 public:
  /// The widget owns the fitter.
  explicit pqRBFMeshDockFitter(QWidget* widget);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void findScrollArea();
  void fit();

  QWidget* Widget;
  QPointer<QScrollArea> Area;
};

#endif
