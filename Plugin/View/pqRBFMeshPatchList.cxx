#include "pqRBFMeshPatchList.h"

#include <QJsonObject>
#include <QTimer>

pqRBFMeshPatchList::pqRBFMeshPatchList(QWidget* parent) : pqRBFMeshTable(2, 12, parent) {
  this->setObjectName("Patches");
  this->setHeaderHidden(true);
  this->setIndentation(12);
  // The tick of a group changes its rows one by one.
  auto* settled = new QTimer(this);
  settled->setSingleShot(true);
  connect(this, &QTreeWidget::itemChanged, settled, [settled] { settled->start(0); });
  connect(settled, &QTimer::timeout, this, &pqRBFMeshPatchList::takeTicks);
}

QList<QVariant> pqRBFMeshPatchList::patches() const {
  return {this->Ticked.begin(), this->Ticked.end()};
}

void pqRBFMeshPatchList::setPatches(const QList<QVariant>& names) {
  QStringList ticked = QVariant(names).toStringList();
  ticked.removeAll("");
  if (ticked == this->Ticked) return;
  this->Ticked = ticked;
  this->fill();
  Q_EMIT this->patchesSet();
}

void pqRBFMeshPatchList::setChoices(const QJsonArray& choices) {
  if (choices == this->Choices) return;
  this->Choices = choices;
  this->fill();
}

void pqRBFMeshPatchList::toggle(const QJsonObject& picked, bool face) {
  const QString name = (face ? picked["face"]["name"] : picked["patch"]).toString();
  if (name.isEmpty()) return;
  if (this->Ticked.removeAll(name) == 0) this->Ticked << name;
  this->fill();
  for (QTreeWidgetItem* row : this->findItems(name, Qt::MatchExactly | Qt::MatchRecursive))
    this->scrollToItem(row);
  Q_EMIT this->patchesChanged();
}

void pqRBFMeshPatchList::fill() {
  const QSignalBlocker quiet(this);
  this->clear();
  QStringList unlisted = this->Ticked;
  const auto add = [&](const QString& name, const QString& description, QTreeWidgetItem* group) {
    this->addRow({name, description}, group)
        ->setCheckState(0, unlisted.removeAll(name) > 0 ? Qt::Checked : Qt::Unchecked);
  };
  QHash<QString, int> sizes;
  for (const QJsonValue choice : std::as_const(this->Choices)) ++sizes[choice["kind"].toString()];
  QHash<QString, QTreeWidgetItem*> groups;
  for (const QJsonValue choice : std::as_const(this->Choices)) {
    const QString kind = choice["kind"].toString();
    if (!kind.isEmpty() && sizes[kind] > 1 && !groups.contains(kind)) {
      QTreeWidgetItem* group = groups[kind] =
          this->addRow({kind, tr("%1 patches").arg(sizes[kind])});
      group->setFlags(group->flags() | Qt::ItemIsAutoTristate);
    }
    const QString description = choice["description"].toString();
    add(choice["name"].toString(),
        groups.contains(kind) ? description.mid(kind.size() + 2) : description, groups.value(kind));
  }
  // A script may give a patch by its PatchId, or one that this mesh lacks.
  while (!unlisted.isEmpty())
    add(QString(unlisted.first()),
        unlisted.first().startsWith('@') ? tr("the face at that point")
                                         : tr("as a script or state file gave it"),
        nullptr);
  this->setRootIsDecorated(!groups.isEmpty());
  if (this->Choices.size() + groups.size() <= this->MostRows) this->expandAll();
  this->fitRows();
}

void pqRBFMeshPatchList::takeTicks() {
  QStringList ticked;
  for (QTreeWidgetItemIterator row(this, QTreeWidgetItemIterator::Checked); *row; ++row) {
    if ((*row)->childCount() == 0) ticked << (*row)->text(0);
  }
  if (std::exchange(this->Ticked, ticked) != ticked) Q_EMIT this->patchesChanged();
}
