#ifndef pqRBFMeshVerdict_h
#define pqRBFMeshVerdict_h

#include <QJsonObject>
#include <QLabel>

/// A report's status in a few words, on green, red or grey.
class pqRBFMeshVerdict : public QLabel {
 public:
  explicit pqRBFMeshVerdict(QWidget* parent);

  void showReport(const QJsonObject& report);
  /// What to do next, on grey.
  void showAdvice(const QString& advice);
  void showFault(const QString& fault);

 private:
  void display(const QString& words, const char* colour);
};

#endif
