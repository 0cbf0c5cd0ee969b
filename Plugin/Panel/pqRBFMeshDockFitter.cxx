#include "pqRBFMeshDockFitter.h"

#include <QDockWidget>
#include <QEvent>
#include <QMainWindow>
#include <QScrollBar>
#include <QTimer>
#include <QVariant>
#include <algorithm>

pqRBFMeshDockFitter::pqRBFMeshDockFitter(QWidget* widget) : QObject(widget), Widget(widget) {
  widget->installEventFilter(this);
}

void pqRBFMeshDockFitter::fitPanel(QWidget* head, QWidget* panel) {
  (new pqRBFMeshDockFitter(head))->IsHead = true;
  if (panel) new pqRBFMeshDockFitter(panel);  // for the filter's standard widgets
}

bool pqRBFMeshDockFitter::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  if (watched == this->Widget && type == QEvent::Show) this->findScrollArea();
  if (type == QEvent::Show || type == QEvent::Resize || type == QEvent::Move ||
      type == QEvent::LayoutRequest) {
    this->fit();
    if (this->IsHead) QTimer::singleShot(0, this, &pqRBFMeshDockFitter::growDock);
  }
  return false;
}

void pqRBFMeshDockFitter::findScrollArea() {
  for (QWidget* outer = this->Widget; outer && !this->Area; outer = outer->parentWidget()) {
    this->Area = qobject_cast<QScrollArea*>(outer);
  }
  if (!this->Area) return;
  this->Area->viewport()->installEventFilter(this);
  if (this->IsHead) this->Area->verticalScrollBar()->setValue(0);
}

void pqRBFMeshDockFitter::growDock() {
  if (!this->Area || !this->Widget->isVisible()) return;
  QWidget* outer = this->Area;
  while (outer && !qobject_cast<QDockWidget*>(outer)) outer = outer->parentWidget();
  auto* window = qobject_cast<QMainWindow*>(outer ? outer->window() : nullptr);
  if (!window) return;
  // Once, it takes height from the pipeline browser, which is left a few rows.
  if (const int tall = window->height() * 3 / 5;
      outer->height() < tall && !outer->property("RBFMeshTall").toBool()) {
    outer->setProperty("RBFMeshTall", true);
    window->resizeDocks({qobject_cast<QDockWidget*>(outer)}, {tall}, Qt::Vertical);
  }
  const int hidden = this->Area->horizontalScrollBar()->maximum();
  if (hidden == 0) return;
  // Each width is asked for once, so a user who narrows the dock again is not overruled.
  const int wanted = std::min(outer->width() + hidden, window->width() / 3);
  if (wanted <= std::max(outer->width(), outer->property("RBFMeshWidth").toInt())) return;
  outer->setProperty("RBFMeshWidth", wanted);
  window->resizeDocks({qobject_cast<QDockWidget*>(outer)}, {wanted}, Qt::Horizontal);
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
