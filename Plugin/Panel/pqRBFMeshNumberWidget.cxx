#include "pqRBFMeshNumberWidget.h"

#include <pqLineEdit.h>
#include <vtkBoundingBox.h>
#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSourceProxy.h>

#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>
#include <QLocale>
#include <QRegularExpressionValidator>
#include <QSlider>
#include <algorithm>
#include <cmath>

#include "pqRBFMeshDockFitter.h"

namespace {

constexpr int kSteps = 300;

QString rounded(double value) { return QString::number(value, 'g', 3); }

}  // namespace

pqRBFMeshNumberWidget::pqRBFMeshNumberWidget(vtkSMProxy* filter, vtkSMProperty* number,
                                             QWidget* parent)
    : pqPropertyWidget(filter, parent),
      Source(filter),
      Text(new pqLineEdit(this)),
      Slider(new QSlider(Qt::Horizontal, this)),
      Automatic(new QCheckBox(tr("auto"), this)) {
  this->setProperty(number);
  this->readHint(number);
  new pqRBFMeshDockFitter(this);
  this->Text->setObjectName("Text");
  this->Text->setFixedWidth(this->fontMetrics().horizontalAdvance("auto (8.88e-08)") + 12);
  this->Text->setValidator(new QRegularExpressionValidator(
      QRegularExpression(R"(auto|\d*[.,]?\d*([eE][+-]?\d{1,2})?)"), this));
  this->Slider->setObjectName("Slider");
  this->Slider->setRange(0, kSteps);
  this->Slider->setPageStep(kSteps / 15);
  this->Automatic->setObjectName("Automatic");
  this->Automatic->setHidden(this->FoundKey.isEmpty());

  // The label gets a row of its own, since ParaView's label column would leave the slider no room.
  this->setShowLabel(false);
  auto* label = new QLabel(QString::fromUtf8(number->GetXMLLabel()), this);
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setVerticalSpacing(0);
  grid->addWidget(label, 0, 0, 1, this->FoundKey.isEmpty() ? 2 : 1);
  if (!this->FoundKey.isEmpty()) grid->addWidget(this->Automatic, 0, 1, Qt::AlignRight);
  grid->addWidget(this->Slider, 1, 0);
  grid->addWidget(this->Text, 1, 1);

  this->setChangeAvailableAsChangeFinished(false);
  this->addPropertyLink(this, "value", SIGNAL(valueChanged()), number);
  this->setValue(this->Value);  // the link is silent about a value of 0
  this->connectEditors();
}

void pqRBFMeshNumberWidget::readHint(vtkSMProperty* number) {
  vtkPVXMLElement* hint = number->GetHints()->FindNestedElementByName("Slider");
  hint->GetScalarAttribute("min", &this->Minimum);
  hint->GetScalarAttribute("max", &this->Maximum);
  hint->GetScalarAttribute("length_power", &this->LengthPower);
  hint->GetScalarAttribute("automatic", &this->AutomaticValue);
  this->Logarithmic = QString(hint->GetAttributeOrEmpty("scale")) == "log";
  this->FoundKey = hint->GetAttributeOrEmpty("found");
}

void pqRBFMeshNumberWidget::connectEditors() {
  const auto finish = [this] {
    this->showText();
    Q_EMIT this->changeFinished();
  };
  connect(this->Text, &QLineEdit::textChanged, this, [this](QString text) {
    bool isNumber = false;
    const double typed = text.replace(',', '.').toDouble(&isNumber);
    if (isNumber || !this->FoundKey.isEmpty()) this->take(isNumber ? typed : this->AutomaticValue);
  });
  connect(this->Text, &QLineEdit::editingFinished, this, finish);
  connect(this->Slider, &QSlider::valueChanged, this, [this, finish](int position) {
    this->take(this->valueAt(position));
    this->Slider->isSliderDown() ? this->showText() : finish();
  });
  connect(this->Slider, &QSlider::sliderReleased, this, finish);
  connect(this->Automatic, &QCheckBox::toggled, this, [this, finish](bool automatic) {
    const double chosen = this->found().value_or(0);
    const double start = chosen > 0 ? chosen : this->valueAt(kSteps / 2);
    this->take(automatic ? this->AutomaticValue : start);
    finish();
  });
  connect(&this->Source, &pqRBFMeshReportSource::changed, this, [this] { this->showPosition(); });
}

void pqRBFMeshNumberWidget::setValue(double value) {
  this->Value = value;
  this->showText();
  this->showPosition();
}

void pqRBFMeshNumberWidget::take(double value) {
  if (value == this->Value) return;
  this->Value = value;
  this->showPosition();
  Q_EMIT this->valueChanged();
}

void pqRBFMeshNumberWidget::showText() {
  const QSignalBlocker quiet(this->Text);
  const QString exact = QString::number(this->Value, 'g', QLocale::FloatingPointShortest);
  this->Text->setText(this->isAutomatic() ? QString() : exact);
  this->Text->setCursorPosition(0);
}

void pqRBFMeshNumberWidget::showPosition() {
  const QSignalBlocker quietSlider(this->Slider), quietBox(this->Automatic);
  const std::optional<double> chosen = this->found();
  this->Automatic->setChecked(this->isAutomatic());
  if (!this->FoundKey.isEmpty()) {
    this->Text->setPlaceholderText(chosen ? tr("auto (%1)").arg(rounded(*chosen)) : tr("auto"));
  }
  if (this->Slider->isSliderDown()) return;
  this->Slider->setValue(this->positionOf(this->isAutomatic() ? chosen.value_or(0) : this->Value));
}

std::optional<double> pqRBFMeshNumberWidget::found() const {
  if (vtkSMPropertyHelper(this->property()).GetAsDouble() != this->AutomaticValue)
    return std::nullopt;
  QJsonValue entry = this->Source.report();
  for (const QString& key : this->FoundKey.split('/')) entry = entry.toObject().value(key);
  return entry.isDouble() ? std::optional(entry.toDouble()) : std::nullopt;
}

double pqRBFMeshNumberWidget::unit() const {
  const vtkSMPropertyHelper input(this->proxy(), "Input");
  auto* mesh = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
  if (!mesh) return 1;
  const vtkBoundingBox box(mesh->GetDataInformation(input.GetOutputPort())->GetBounds());
  const double size = box.IsValid() ? box.GetDiagonalLength() : 0;
  return std::isnormal(size) ? std::pow(size, this->LengthPower) : 1;
}

double pqRBFMeshNumberWidget::valueAt(int position) const {
  const double share = static_cast<double>(position) / kSteps;
  const double plain = this->Logarithmic
                           ? this->Minimum * std::pow(this->Maximum / this->Minimum, share)
                           : this->Minimum + share * (this->Maximum - this->Minimum);
  return rounded(plain * this->unit()).toDouble();
}

int pqRBFMeshNumberWidget::positionOf(double value) const {
  if (!std::isfinite(value)) return 0;
  const double plain = std::clamp(value / this->unit(), this->Minimum, this->Maximum);
  const double share =
      this->Logarithmic ? std::log(plain / this->Minimum) / std::log(this->Maximum / this->Minimum)
                        : (plain - this->Minimum) / (this->Maximum - this->Minimum);
  return static_cast<int>(std::lround(kSteps * share));
}
