// A filter's report in words.
#ifndef pqRBFMeshReportText_h
#define pqRBFMeshReportText_h

#include <QJsonObject>
#include <QString>
#include <QVector>

namespace pqRBFMeshReportText {

struct Figure {
  const char* Name;  ///< Untranslated.
  QString Value;
};

/// To three digits.
QString figure(const QJsonValue& value);
/// A few words: valid, how many cells are inverted, or that there is no result.
QString verdict(const QJsonObject& report);
/// The figures that the report has, in the order in which they are shown.
QVector<Figure> figures(const QJsonObject& report);
/// The cause of a failure, or any warnings.
QString notes(const QJsonObject& report);
/// Which iterate is shown.
QString iterate(const QJsonObject& report);

}  // namespace pqRBFMeshReportText

#endif
