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
  /// For the widget at the head of a filter's panel, which has the status. The panel opens there,
  /// and the dock grows, within reason, until nothing in it is out of sight sideways.
  static void fitPanel(QWidget* head, QWidget* panel);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void findScrollArea();
  void fit();
  void growDock();

  QWidget* Widget;
  bool IsHead = false;
  QPointer<QScrollArea> Area;
};

#endif
