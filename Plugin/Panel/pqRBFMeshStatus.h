#ifndef pqRBFMeshStatus_h
#define pqRBFMeshStatus_h

#include <QJsonObject>
#include <QLabel>

/// Two labels, which its panel places: a report's status in a few words, on green, red or grey; and
/// its warnings or the cause of its failure.
class pqRBFMeshStatus : public QObject {
 public:
  explicit pqRBFMeshStatus(QWidget* panel);

  void showReport(const QJsonObject& report) const;
  /// What to do next, on grey.
  void showAdvice(const QString& advice) const;
  void showFault(const QString& cause) const;
  void showNotes(const QString& notes) const;

  QLabel *const Verdict, *const Notes;

 private:
  void display(const QString& words, const char* colour, const QString& notes) const;
};

#endif
