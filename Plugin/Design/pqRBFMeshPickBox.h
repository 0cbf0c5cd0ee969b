#ifndef pqRBFMeshPickBox_h
#define pqRBFMeshPickBox_h

#include <QJsonObject>
#include <QWidget>

#include "pqRBFMeshDesign.h"
#include "pqRBFMeshPreview.h"

class QComboBox;
class QPushButton;

/// The face or patch that is picked, or the selected part of it. It offers the dimensions and the
/// other motions that can be added to the design there.
class pqRBFMeshPickBox : public QWidget {
  Q_OBJECT

 public:
  /// Keeps references to the first two. The preview has the patches(), or soon will.
  pqRBFMeshPickBox(pqRBFMeshDesign& design, const pqRBFMeshPreview& preview, QWidget* parent);

  /// From pqRBFMeshPreview::probe(). With `adds`, it joins what is picked.
  void take(const QJsonObject& picked, bool adds);
  /// After a change of the design or of the preview's list.
  void showChoices();
  QStringList patches() const;
  const std::optional<rbfmesh::jobs::Selection>& part() const { return this->Part; }

 Q_SIGNALS:
  void patchesChanged();
  void partChanged();
  /// What the user should do first.
  void advised(const QString& advice);

 private:
  void showDimensions();
  const rbfmesh::jobs::NamedMotion* existing(rbfmesh::Measure measure) const;
  rbfmesh::jobs::NamedMotion motionHere(const std::string& name) const;
  void setDimension(rbfmesh::Measure measure, double value);
  void addMotion(int entry);
  void takeSelection(bool on);

  pqRBFMeshDesign& Design;
  const pqRBFMeshPreview& Preview;
  QJsonObject Picked;
  QStringList Faces;  // the last is that of `Picked`
  QJsonArray Listed;
  std::optional<rbfmesh::jobs::Selection> Part;
  QComboBox *Choice, *Kinds;
  QPushButton* UsePart;
  QWidget* Blend;
  std::array<QWidget*, 3> Fields{};  // by Measure
};

#endif
