#ifndef pqRBFMeshFindings_h
#define pqRBFMeshFindings_h

#include <QJsonObject>

#include "pqRBFMeshTable.h"

/// The solver's checks and each patch's deviation, from a report. Those that fail come first.
class pqRBFMeshFindings : public pqRBFMeshTable {
  Q_OBJECT

 public:
  explicit pqRBFMeshFindings(QWidget* parent);

  void showReport(const QJsonObject& report);

 Q_SIGNALS:
  void placeClicked(double x, double y, double z);

 private:
  void add(const QStringList& texts, const QJsonValue& place, bool isBad);

  int Bad = 0;
};

#endif
