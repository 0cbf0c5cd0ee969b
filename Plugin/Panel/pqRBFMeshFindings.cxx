#include "pqRBFMeshFindings.h"

#include <QJsonArray>

#include "Core/quality/mesh_tests.h"
#include "pqRBFMeshReportText.h"

using pqRBFMeshReportText::figure;

pqRBFMeshFindings::pqRBFMeshFindings(QWidget* parent) : pqRBFMeshTable(3, 6, parent) {
  this->setHeaderLabels({tr("Click to see"), tr("Worst"), QString()});
  this->setSelectionMode(QAbstractItemView::SingleSelection);
  connect(this, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem* row) {
    const QVariantList place = row->data(0, Qt::UserRole).toList();
    if (place.size() == 3)
      Q_EMIT this->placeClicked(place[0].toDouble(), place[1].toDouble(), place[2].toDouble());
  });
}

void pqRBFMeshFindings::add(const QStringList& texts, const QJsonValue& place, bool isBad) {
  QTreeWidgetItem* row = this->addRow(texts);
  row->setData(0, Qt::UserRole, place.toVariant());
  if (!isBad) return;
  for (int column = 0; column < texts.size(); ++column)
    row->setForeground(column, QColor("#d0303c"));
  this->insertTopLevelItem(this->Bad++, this->takeTopLevelItem(this->topLevelItemCount() - 1));
}

void pqRBFMeshFindings::showReport(const QJsonObject& report) {
  this->clear();
  this->Bad = 0;
  if (const QJsonValue fit = report["fit"]; fit.isObject()) {
    const bool missed = fit["missed"].isArray();
    this->add({tr("gap from the target"), figure(fit["distance_from_target"]),
               missed ? tr("missed") : ""},
              fit[missed ? "missed" : "furthest"], missed);
  }
  for (int test = 0; test <= rbfmesh::kFiniteVolumeTests; ++test) {
    const rbfmesh::TestKind& kind = rbfmesh::kind_of(static_cast<rbfmesh::MeshTest>(test));
    const QJsonValue check = report["checks"][kind.key];
    if (!check.isObject()) continue;
    const int failures = check["failures"].toInt();
    const int before = report["before"]["checks"][kind.key]["failures"].toInt();
    const QString outcome = failures == 0 ? tr("passes")
                            : before == 0 ? tr("%1 fail").arg(failures)
                                          : tr("%1 fail, %2 before").arg(failures).arg(before);
    this->add({kind.words, figure(check["worst"]),
               tr("%1; limit %2").arg(outcome, figure(check["limit"]))},
              check["where"], failures > 0);
  }
  for (const char* list : {"patches", "shell_faces", "interfaces", "ties"}) {
    for (const QJsonValue patch : report[list].toArray()) {
      if (patch["role"] == "given" || patch["role"] == "fixed") continue;
      const QString surface = patch["surface"].toString(patch["role"].toString());
      this->add({tr("patch %1").arg(patch["name"].toString()), figure(patch["deviation"]),
                 tr("deviation (%1)").arg(surface)},
                patch["place"], false);
    }
  }
  this->fitRows();
  this->resizeColumnToContents(1);
  this->setHidden(this->topLevelItemCount() == 0);
}
