#include "pqRBFMeshTable.h"

#include <QHeaderView>
#include <algorithm>

pqRBFMeshTable::pqRBFMeshTable(int columns, int mostRows, QWidget* parent)
    : QTreeWidget(parent), MostRows(mostRows) {
  this->setColumnCount(columns);
  this->setRootIsDecorated(false);
  this->setUniformRowHeights(true);
  this->setSelectionMode(QAbstractItemView::NoSelection);
  this->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  this->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  this->header()->setMinimumSectionSize(20);
}

QTreeWidgetItem* pqRBFMeshTable::addRow(const QStringList& texts, QTreeWidgetItem* group) {
  auto* row = new QTreeWidgetItem(group ? group : this->invisibleRootItem(), texts);
  QString tip;
  for (const QString& text : texts) {
    if (!text.isEmpty()) tip += "<div>" + text.toHtmlEscaped() + "</div>";
  }
  for (int column = 0; column < texts.size(); ++column) row->setToolTip(column, tip);
  return row;
}

void pqRBFMeshTable::fitRows() {
  int all = 0;
  for (QTreeWidgetItemIterator item(this); *item; ++item) ++all;
  const int rows = std::clamp(all, 1, this->MostRows);
  const int row = std::max(this->sizeHintForRow(0), this->fontMetrics().height());
  const int header = this->isHeaderHidden() ? 0 : this->header()->sizeHint().height();
  this->setFixedHeight(header + rows * row + 2 * this->frameWidth());
  this->resizeColumnToContents(0);
  this->setColumnWidth(
      0, std::min(this->columnWidth(0) + 8, 22 * this->fontMetrics().averageCharWidth()));
}
