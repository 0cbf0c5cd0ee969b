#ifndef pqRBFMeshPatchList_h
#define pqRBFMeshPatchList_h

#include <QJsonArray>

#include "pqRBFMeshTable.h"

/// A mesh's patches, each with a tick box and a description. Unnamed patches of one kind, such as
/// the faces of one body, are in a group that ticks them all.
class pqRBFMeshPatchList : public pqRBFMeshTable {
  Q_OBJECT
  Q_PROPERTY(QList<QVariant> patches READ patches WRITE setPatches NOTIFY patchesChanged)

 public:
  explicit pqRBFMeshPatchList(QWidget* parent);

  QStringList names() const { return this->Ticked; }
  QList<QVariant> patches() const;
  void setPatches(const QList<QVariant>& names);
  void setChoices(const QJsonArray& choices);
  /// Ticks or clears the patch that pqRBFMeshPreview::probe() found, or its face alone.
  void toggle(const QJsonObject& picked, bool face);

 Q_SIGNALS:
  /// By the user.
  void patchesChanged();
  /// By a script, a state file, Undo or Reset.
  void patchesSet();

 private:
  void fill();
  void takeTicks();

  QJsonArray Choices;
  QStringList Ticked;
};

#endif
