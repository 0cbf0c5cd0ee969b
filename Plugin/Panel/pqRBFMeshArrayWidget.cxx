#include "pqRBFMeshArrayWidget.h"

#include <pqComboBoxDomain.h>
#include <pqSignalAdaptors.h>

#include <QComboBox>
#include <QHBoxLayout>

pqRBFMeshArrayWidget::pqRBFMeshArrayWidget(vtkSMProxy* filter, vtkSMProperty* name, QWidget* parent)
    : pqPropertyWidget(filter, parent) {
  auto* list = new QComboBox(this);
  list->setObjectName("ComboBox");
  list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->addWidget(list);

  new pqComboBoxDomain(list, name);
  this->setChangeAvailableAsChangeFinished(true);
  this->addPropertyLink(new pqSignalAdaptorComboBox(list), "currentText",
                        SIGNAL(currentTextChanged(QString)), name);
}
