#include "pqRBFMeshReportText.h"

#include <QJsonArray>
#include <QLocale>
#include <QObject>
#include <QVariant>

namespace pqRBFMeshReportText {
namespace {

QString whole(const QJsonValue& value) {
  return QLocale(QLocale::English).toString(static_cast<qlonglong>(value.toDouble()));
}

QString change(const QJsonValue& before, const QJsonValue& after) {
  return QString("%1 → %2").arg(figure(before), figure(after));
}

QVector<Figure> qualityFigures(const QJsonObject& report) {
  const QJsonValue before = report["before"], after = report["after"];
  const Figure jacobian{"Worst Jacobian", figure(report["worst_scaled_jacobian"])};
  if (after.isUndefined()) return {jacobian};
  QVector<Figure> rows{{"Worst quality", change(before["worst_quality"], after["worst_quality"])},
                       {"Mean quality", change(before["mean_quality"], after["mean_quality"])}};
  rows.prepend(report.contains("curving")
                   ? jacobian
                   : Figure{"Worst shape kept", figure(report["worst_shape_preservation"])});
  return rows;
}

/// What a finite-volume solver goes by; nothing under the other criterion.
QVector<Figure> faceFigures(const QJsonObject& report) {
  if (!report.contains("skewness")) return {};
  const auto of = [&](const char* key) {
    return report.contains("before") ? change(report["before"][key], report[key])
                                     : figure(report[key]);
  };
  return {{"Non-orthogonality", of("non_orthogonality")}, {"Skewness", of("skewness")}};
}

QString roles(const QJsonObject& counts) {
  QStringList parts;
  for (const char* role : {"fixed", "sliding", "following", "periodic", "hanging", "rigid"}) {
    if (counts[role].toDouble() > 0) parts << QString("%1 %2").arg(whole(counts[role]), role);
  }
  return parts.isEmpty() ? QObject::tr("none") : parts.join(", ");
}

QVector<Figure> boundaryFigures(const QJsonObject& report) {
  if (const QJsonValue curving = report["curving"]; curving.isObject()) {
    return {
        {"Gap to target", change(curving["distance_before"], curving["distance_between_nodes"])},
        {"Gap at nodes", figure(curving["distance_at_nodes"])},
        {"Gap from target", figure(curving["distance_from_target"])},
        {"Faces fitted", QObject::tr("%1 of %2")
                             .arg(whole(curving["curved_facets"].toDouble() +
                                        curving["interface_facets"].toDouble()),
                                  whole(curving["boundary_facets"].toDouble() +
                                        curving["interface_facets"].toDouble()))}};
  }
  if (const QJsonValue fit = report["fit"]; fit.isObject()) {
    return {{"Gap from target", change(fit["distance_before"], fit["distance_from_target"])},
            {"Gap at nodes", figure(fit["distance_at_nodes"])},
            {"Faces", QObject::tr("%1 of %2 paired, %3 changed")
                          .arg(whole(fit["paired_faces"]), whole(fit["new_faces"]),
                               whole(fit["changed_faces"]))}};
  }
  if (const QJsonValue matching = report["matching"]; matching.isObject()) {
    return {
        {"Boundary error", figure(report["boundary_error"])},
        {"Matched",
         QObject::tr("%1 points by %2").arg(whole(matching["points"]), matching["way"].toString())},
        {"Not given", roles(report["roles"].toObject())}};
  }
  return {};
}

}  // namespace

QString figure(const QJsonValue& value) {
  return value.isDouble() ? QString::number(value.toDouble(), 'g', 3) : QObject::tr("none");
}

QString verdict(const QJsonObject& report) {
  const QString status = report["status"].toString(),
                cells =
                    whole(report["mesh"]["cells"].toDouble() + report["attached_cells"].toDouble());
  if (status == "Valid") return QObject::tr("Valid: all %1 cells").arg(cells);
  if (status == "Inverted") {
    return QObject::tr("Inverted: %1 of %2 cells").arg(whole(report["inverted_cells"]), cells);
  }
  if (status == "Overlapping")
    return QObject::tr("Overlapping: %1 faces").arg(whole(report["overlapping_faces"]));
  if (status == "Missed") return QObject::tr("Missed: not the shape of the target");
  if (status == "Error") return QObject::tr("Error: no result");
  if (status == "Cancelled") return QObject::tr("Stopped: Apply runs it again");
  return QObject::tr("Press Apply to run");
}

QVector<Figure> figures(const QJsonObject& report) {
  if (!report.contains("mesh")) return {};
  const QString time =
      (report["reused"] == "result" ? QObject::tr("%1 s, result reused") : QObject::tr("%1 s"))
          .arg(report["seconds"].toDouble(), 0, 'f', 2);
  return qualityFigures(report) << faceFigures(report) << boundaryFigures(report)
                                << Figure{"Criterion", report["criterion"].toString()}
                                << Figure{"Time", time};
}

QString notes(const QJsonObject& report) {
  if (report["status"] == "Error") return report["message"].toString();
  return report["warnings"].toVariant().toStringList().join("\n\n");
}

QString iterate(const QJsonObject& report) {
  const int shown = report["shown_iteration"].toInt();
  const QString stage = report["history"][shown]["stage"].toString().toLower();
  return (shown == report["best_iteration"].toInt()
              ? QObject::tr("Iteration %1 (%2), the result")
              : QObject::tr("Iteration %1 (%2), not the result"))
      .arg(shown)
      .arg(stage);
}

}  // namespace pqRBFMeshReportText
