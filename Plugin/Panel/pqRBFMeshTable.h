#ifndef pqRBFMeshTable_h
#define pqRBFMeshTable_h

#include <QTreeWidget>

/// A table of patches that is as high as its rows, up to a limit, and never wider than the panel.
class pqRBFMeshTable : public QTreeWidget {
 public:
  pqRBFMeshTable(int columns, int mostRows, QWidget* parent);

  /// Its tooltip has all the texts, since a narrow panel cuts them short.
  QTreeWidgetItem* addRow(const QStringList& texts, QTreeWidgetItem* group = nullptr);
  void fitRows();

  const int MostRows;
};

#endif
