#include "pqRBFMeshDockFitter.h"

#include <QEvent>
#include <algorithm>

pqRBFMeshDockFitter::pqRBFMeshDockFitter(QWidget* widget) : QObject(widget), Widget(widget) {
  widget->installEventFilter(this);
}

bool pqRBFMeshDockFitter::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  if (watched == this->Widget && type == QEvent::Show) this->findScrollArea();
  if (type == QEvent::Show || type == QEvent::Resize || type == QEvent::Move ||
      type == QEvent::LayoutRequest) {
    this->fit();
  }
  return false;
}

void pqRBFMeshDockFitter::findScrollArea() {
  for (QWidget* outer = this->Widget; outer && !this->Area; outer = outer->parentWidget()) {
    this->Area = qobject_cast<QScrollArea*>(outer);
  }
  if (this->Area) this->Area->viewport()->installEventFilter(this);
}

void pqRBFMeshDockFitter::fit() {
  if (!this->Area || !this->Area->widget()) return;
  if (!this->Area->widget()->isAncestorOf(this->Widget)) return;
  const int left = this->Widget->mapTo(this->Area->widget(), QPoint()).x();
  const int room = this->Area->viewport()->width() - left - 2;
  const int width = std::max(room, this->Widget->minimumSizeHint().width());
  this->Widget->setMaximumWidth(width);
  // The outer layout allows for text that wraps at the full width only.
  if (this->Widget->hasHeightForWidth()) {
    this->Widget->setMinimumHeight(this->Widget->heightForWidth(width));
  }
}
