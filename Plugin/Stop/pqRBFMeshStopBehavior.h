#ifndef pqRBFMeshStopBehavior_h
#define pqRBFMeshStopBehavior_h

#include <QElapsedTimer>
#include <QObject>
#include <QPointer>
#include <memory>

class QToolButton;
class pqPipelineSource;
class pqRBFMeshClickCatcher;
class vtkObject;
class vtkSMProxy;

/// Makes the button beside the progress bar stop our filters, in the built-in session. A stopped
/// filter has no result until the next Apply.
class pqRBFMeshStopBehavior : public QObject {
  Q_OBJECT

 public:
  explicit pqRBFMeshStopBehavior(QObject* parent = nullptr);
  ~pqRBFMeshStopBehavior() override;

  /// Lets Stop end the runs of a filter that is not in the pipeline browser.
  static void watchHelper(vtkSMProxy* helper);

  /// ParaView calls these as it loads and unloads the plugin.
  void onStartup();
  void onShutdown();

 private Q_SLOTS:
  void started();
  void progressed(vtkObject* algorithm);
  void ended();

 private:
  void watch(pqPipelineSource* source);
  void watchProxy(vtkSMProxy* filter);
  void showButton(bool stops);

  QElapsedTimer Running;
  QPointer<QToolButton> Button;
  std::unique_ptr<pqRBFMeshClickCatcher> Clicks;
  int Repaints = 0;
};

#endif
