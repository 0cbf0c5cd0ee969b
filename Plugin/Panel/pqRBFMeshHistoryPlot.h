#ifndef pqRBFMeshHistoryPlot_h
#define pqRBFMeshHistoryPlot_h

#include <QJsonObject>
#include <QWidget>

/// Plots a report's mean and worst quality by iteration, each on its own scale. A dashed line marks
/// where the run stopped improving, and a dot the iterate that is shown.
class pqRBFMeshHistoryPlot : public QWidget {
 public:
  explicit pqRBFMeshHistoryPlot(QWidget* parent = nullptr);

  void setReport(const QJsonObject& report);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  double xOf(int iteration, const QRectF& frame) const;
  void paintSeries(QPainter& painter, const QRectF& frame, const QString& key,
                   const QString& name) const;
  void paintAxis(QPainter& painter, const QRectF& frame) const;

  QJsonObject Report;
  int Last = 0;
};

#endif
