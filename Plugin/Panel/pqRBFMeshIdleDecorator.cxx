#include "pqRBFMeshIdleDecorator.h"

#include <pqCoreUtilities.h>
#include <pqPropertyWidget.h>
#include <vtkCommand.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <QGridLayout>
#include <QLabel>
#include <QVBoxLayout>

namespace {

/// Calls visit(property, value) for each property that a When names.
template <class Visit>
void forEachCondition(vtkSMProxy* proxy, vtkPVXMLElement* when, const Visit& visit) {
  const auto properties = vtk::TakeSmartPointer(proxy->NewPropertyIterator());
  for (properties->Begin(); !properties->IsAtEnd(); properties->Next()) {
    if (const char* value = when->GetAttribute(properties->GetKey()))
      visit(properties->GetProperty(), QString(value));
  }
}

/// Adds a row beneath all that the widget shows.
void addBeneath(QWidget* widget, QLabel* label) {
  if (auto* grid = qobject_cast<QGridLayout*>(widget->layout())) {
    grid->addWidget(label, grid->rowCount(), 0, 1, -1);
    return;
  }
  auto* row = qobject_cast<QBoxLayout*>(widget->layout());
  if (row && row->direction() == QBoxLayout::LeftToRight) {
    auto* inner = new QHBoxLayout;
    inner->setSpacing(row->spacing());
    while (QLayoutItem* item = row->takeAt(0)) inner->addItem(item);
    row->setDirection(QBoxLayout::TopToBottom);
    row->addLayout(inner);
  }
  if (widget->layout()) widget->layout()->addWidget(label);
}

}  // namespace

pqRBFMeshIdleDecorator::pqRBFMeshIdleDecorator(vtkPVXMLElement* config, pqPropertyWidget* parent)
    : pqPropertyWidgetDecorator(config, parent), Label(new QLabel(parent)) {
  this->Label->setObjectName("Idle");
  this->Label->setWordWrap(true);
  QFont font = this->Label->font();
  font.setItalic(true);
  this->Label->setFont(font);
  // The reason is there to be read, so it is not greyed with the rest.
  QPalette colours = this->Label->palette();
  colours.setColor(QPalette::Disabled, QPalette::WindowText,
                   colours.color(QPalette::Active, QPalette::WindowText));
  this->Label->setPalette(colours);
  addBeneath(parent, this->Label);
  for (unsigned k = 0; k < config->GetNumberOfNestedElements(); ++k) {
    forEachCondition(parent->proxy(), config->GetNestedElement(k),
                     [&](vtkSMProperty* other, const QString&) {
                       pqCoreUtilities::connect(other, vtkCommand::UncheckedPropertyModifiedEvent,
                                                this, SLOT(showReason()));
                     });
  }
  this->showReason();
}

QString pqRBFMeshIdleDecorator::reason() const {
  for (unsigned k = 0; k < this->xml()->GetNumberOfNestedElements(); ++k) {
    vtkPVXMLElement* when = this->xml()->GetNestedElement(k);
    bool holds = true;
    forEachCondition(this->parentWidget()->proxy(), when,
                     [&](vtkSMProperty* other, const QString& value) {
                       const bool negated = value.startsWith('!');
                       holds = holds && (vtkSMUncheckedPropertyHelper(other).GetAsDouble() ==
                                         value.mid(negated).toDouble()) != negated;
                     });
    if (holds) return QString::fromUtf8(when->GetAttributeOrEmpty("reason"));
  }
  return {};
}

void pqRBFMeshIdleDecorator::showReason() {
  const QString why = this->reason();
  if (!this->Label || (why == this->Label->text() && why.isEmpty() == this->Label->isHidden()))
    return;
  this->Label->setText(why);
  this->Label->setHidden(why.isEmpty());
  Q_EMIT this->enableStateChanged();
}
