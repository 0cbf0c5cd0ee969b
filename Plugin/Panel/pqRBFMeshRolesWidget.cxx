#include "pqRBFMeshRolesWidget.h"

#include <QComboBox>
#include <QLabel>
#include <QVBoxLayout>
#include <algorithm>

#include "pqRBFMeshTable.h"

namespace {

/// A stepped boundary has a patch for each step, and each row takes a widget.
constexpr int kMostPatches = 200;

}  // namespace

struct pqRBFMeshRolesWidget::Row {
  QString Name, Description, Chosen;
  QStringList Decided, Reasons;  ///< Parts of one patch may do different things.
  double Facets = 0;
};

pqRBFMeshRolesWidget::pqRBFMeshRolesWidget(vtkSMProxy* filter, vtkSMProperty* roles,
                                           QWidget* parent)
    : pqPropertyWidget(filter, parent),
      Source(filter),
      Table(new pqRBFMeshTable(3, 6, this)),
      Note(new QLabel(this)) {
  this->setShowLabel(false);
  this->Table->setObjectName("Table");
  this->Table->setHeaderLabels({tr("Patch"), tr("Role"), tr("Why")});
  this->Note->setObjectName("Note");
  this->Note->setWordWrap(true);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->addWidget(this->Table);
  column->addWidget(this->Note);

  this->setChangeAvailableAsChangeFinished(true);
  this->addPropertyLink(this, "roles", SIGNAL(rolesChanged()), roles);
  connect(&this->Source, &pqRBFMeshReportSource::changed, this, &pqRBFMeshRolesWidget::readReport);
  this->readReport();
  this->fill();
}

void pqRBFMeshRolesWidget::readReport() {
  // After an error the rows stay, since a role may be what mends it.
  const QJsonValue patches = this->Source.report()["patches"];
  if (!patches.isArray() || patches.toArray() == this->Decisions) return;
  this->Decisions = patches.toArray();
  this->fill();
}

void pqRBFMeshRolesWidget::setRoles(const QList<QVariant>& roles) {
  if (roles == this->Roles) return;
  this->Roles = roles;
  this->fill();
}

QList<pqRBFMeshRolesWidget::Row> pqRBFMeshRolesWidget::rows() const {
  QList<Row> all;
  QHash<QString, qsizetype> places;
  const auto rowOf = [&](const QString& name) -> Row& {
    if (!places.contains(name)) {
      places[name] = all.size();
      all.append(Row{name, {}, {}, {}, {}});
    }
    return all[places[name]];
  };
  for (const QJsonValue decision : this->Decisions) {
    Row& row = rowOf(decision["name"].toString());
    row.Description = decision["description"].toString();
    row.Decided << decision["role"].toString();
    row.Reasons << decision["reason"].toString();
    row.Facets += decision["facets"].toDouble();
  }
  for (int k = 0; k + 1 < this->Roles.size(); k += 2) {
    if (const QString name = this->Roles[k].toString(); !name.isEmpty())
      rowOf(name).Chosen = this->Roles[k + 1].toString();
  }
  // Those that the user chose for come first only if some must be left out.
  const auto rank = [&](const Row& row) {
    return std::pair(all.size() > kMostPatches && !row.Chosen.isEmpty(), row.Facets);
  };
  std::stable_sort(all.begin(), all.end(),
                   [&](const Row& a, const Row& b) { return rank(a) > rank(b); });
  return all;
}

QComboBox* pqRBFMeshRolesWidget::makeChoice(const Row& row) {
  auto* choice = new QComboBox;
  choice->setObjectName("Role " + QString(row.Name).replace('/', '|'));
  const bool isDecided = !row.Decided.isEmpty() && !row.Reasons.contains("Patch Roles");
  choice->addItem(isDecided ? tr("auto (%1)").arg(row.Decided.join(", ")) : tr("auto"), QString());
  for (const char* role : {"Fixed", "Slide", "Follow"}) choice->addItem(role, role);
  if (!row.Chosen.isEmpty()) {
    if (choice->findText(row.Chosen, Qt::MatchFixedString) < 0)
      choice->addItem(row.Chosen, row.Chosen);
    choice->setCurrentIndex(choice->findText(row.Chosen, Qt::MatchFixedString));
  } else if (row.Decided == QStringList{"given"} || row.Decided == QStringList{"hanging"}) {
    choice->setItemText(0, row.Decided[0]);
    choice->setEnabled(false);
  }
  connect(choice, QOverload<int>::of(&QComboBox::currentIndexChanged), this,
          [this, choice, name = row.Name] { this->take(name, choice->currentData().toString()); });
  return choice;
}

void pqRBFMeshRolesWidget::fill() {
  // The old boxes are deleted later, and until then must not answer to their names.
  for (QComboBox* old : this->Table->findChildren<QComboBox*>()) old->setObjectName("");
  this->Table->clear();
  const QList<Row> all = this->rows();
  for (const Row& row : all.mid(0, kMostPatches)) {
    const QString name = row.Description.isEmpty() ? row.Name : row.Name + ": " + row.Description;
    this->Table->setItemWidget(this->Table->addRow({name, "", row.Reasons.join("; ")}), 1,
                               this->makeChoice(row));
  }
  this->Table->fitRows();
  this->Table->setColumnWidth(1, this->fontMetrics().horizontalAdvance(tr("auto (periodic)")) + 30);
  this->Table->setHidden(all.isEmpty());
  this->Note->setText(
      all.isEmpty() ? tr("Apply lists the patches and what each does.")
                    : tr("%1 smaller patches are not listed.").arg(all.size() - kMostPatches));
  this->Note->setVisible(all.isEmpty() || all.size() > kMostPatches);
}

void pqRBFMeshRolesWidget::take(const QString& patch, const QString& role) {
  QList<QVariant> roles;
  for (int k = 0; k + 1 < this->Roles.size(); k += 2) {
    if (this->Roles[k].toString() != patch) roles << this->Roles[k] << this->Roles[k + 1];
  }
  if (!role.isEmpty()) roles << patch << role;
  this->Roles = roles;
  Q_EMIT this->rolesChanged();
}
