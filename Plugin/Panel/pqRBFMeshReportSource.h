#ifndef pqRBFMeshReportSource_h
#define pqRBFMeshReportSource_h

#include <QJsonObject>
#include <QObject>

class vtkSMProxy;

/// A filter's latest report, whose keys Jobs/report/report.h lists. The filter may be on a server.
class pqRBFMeshReportSource : public QObject {
  Q_OBJECT

 public:
  explicit pqRBFMeshReportSource(vtkSMProxy* filter);

  static QJsonObject reportOf(vtkSMProxy* filter);
  const QJsonObject& report() const { return this->Report; }

 Q_SIGNALS:
  void changed();

 private Q_SLOTS:
  void read();

 private:
  vtkSMProxy* Filter;
  QJsonObject Report;
};

#endif
