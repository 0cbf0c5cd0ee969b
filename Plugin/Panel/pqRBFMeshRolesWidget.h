#ifndef pqRBFMeshRolesWidget_h
#define pqRBFMeshRolesWidget_h

#include <pqPropertyWidget.h>

#include <QJsonArray>

#include "pqRBFMeshReportSource.h"

class QComboBox;
class QLabel;
class pqRBFMeshTable;

/// Edits PatchRoles: panel_widget="rbfmesh_roles". It has a row for each patch of the last report,
/// with the role that was decided and why, and one for each other patch that the property names.
class pqRBFMeshRolesWidget : public pqPropertyWidget {
  Q_OBJECT
  Q_PROPERTY(QList<QVariant> roles READ roles WRITE setRoles NOTIFY rolesChanged)

 public:
  pqRBFMeshRolesWidget(vtkSMProxy* filter, vtkSMProperty* roles, QWidget* parent = nullptr);

  QList<QVariant> roles() const { return this->Roles; }
  void setRoles(const QList<QVariant>& roles);

 Q_SIGNALS:
  void rolesChanged();

 private:
  struct Row;
  void readReport();
  QList<Row> rows() const;
  void fill();
  QComboBox* makeChoice(const Row& row);
  void take(const QString& patch, const QString& role);

  pqRBFMeshReportSource Source;
  pqRBFMeshTable* Table;
  QLabel* Note;
  QJsonArray Decisions;
  QList<QVariant> Roles;  ///< Patch, role, patch, role.
};

#endif
