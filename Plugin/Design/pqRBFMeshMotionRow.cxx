#include "pqRBFMeshMotionRow.h"

#include <QHBoxLayout>
#include <QLineEdit>
#include <QPainter>
#include <QSlider>
#include <QStyle>
#include <QToolButton>
#include <QWheelEvent>

#include "Formats/io/words.h"
#include "Jobs/design/design_file.h"
#include "pqRBFMeshGrips.h"
#include "pqRBFMeshNumberEdit.h"

using namespace rbfmesh;

namespace {

constexpr int kTicks = 1000;
constexpr double kMargin = 0.1;  // of a range, which the slider goes beyond it

/// What a slider spans until the range is known.
std::pair<double, double> usualSpan(const jobs::NamedMotion& motion, double size) {
  if (motion.is_positive()) return {motion.rest_value() / 2, motion.rest_value() * 2};
  const double most = std::holds_alternative<jobs::Rotate>(motion.kind) ? 45 : size / 10;
  return {-most, most};
}

}  // namespace

class pqRBFMeshMotionRow::Slider : public QSlider {
 public:
  explicit Slider(QWidget* parent) : QSlider(Qt::Horizontal, parent) {
    this->setRange(0, kTicks);
    this->setSingleStep(kTicks / 100);
    this->setPageStep(kTicks / 20);
    this->setMinimumSize(60, this->sizeHint().height() + 8);
  }

  std::optional<std::pair<double, double>> Band;  // as shares of the way
  bool IsFaint = false;

 protected:
  void paintEvent(QPaintEvent* event) override {
    if (this->Band) {
      const double handle = this->style()->pixelMetric(QStyle::PM_SliderLength, nullptr, this);
      const auto part = [&](double from, double to) {
        const double length = this->width() - handle;
        return QRectF(handle / 2 + from * length, this->height() - 4, (to - from) * length, 4);
      };
      QPainter painter(this);
      painter.setOpacity(this->IsFaint ? 0.35 : 1);
      painter.fillRect(part(0, 1), QColor("#d0303c"));
      painter.fillRect(part(this->Band->first, this->Band->second), QColor("#2a9d50"));
    }
    this->QSlider::paintEvent(event);
  }
  // The wheel scrolls the panel.
  void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

pqRBFMeshMotionRow::pqRBFMeshMotionRow(pqRBFMeshDesign& design, QWidget* parent)
    : QWidget(parent),
      Design(design),
      Label(new QLineEdit(this)),
      Number(new pqRBFMeshNumberEdit(
          this, [this](double value) { this->Design.setValue(this->Name, value); })),
      Track(new Slider(this)) {
  auto* remove = new QToolButton(this);
  remove->setText(QChar(0x00D7));
  remove->setToolTip(tr("Removes this motion."));
  remove->setAutoRaise(true);
  this->Label->setFixedWidth(11 * this->fontMetrics().averageCharWidth());
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->setSpacing(3);
  for (const auto& [widget, name] : {std::pair<QWidget*, const char*>(this->Label, "Name"),
                                     {this->Track, "Slider"},
                                     {this->Number, "Value"},
                                     {remove, "Remove"}}) {
    widget->setObjectName(name);
    row->addWidget(widget, widget == this->Track ? 1 : 0);
  }

  connect(remove, &QToolButton::clicked, this,
          [this] { this->Design.remove(std::string(this->Name)); });
  connect(this->Label, &QLineEdit::editingFinished, this, [this] {
    if (!this->Design.rename(std::string(this->Name), this->Label->text().trimmed().toStdString()))
      this->Label->setText(this->Name.c_str());
  });
  // All the steps of a drag that came during one morph make one more.
  this->Pace.setSingleShot(true);
  connect(this->Track, &QSlider::valueChanged, this, [this] { this->Pace.start(0); });
  connect(this->Track, &QSlider::sliderReleased, this, [this] {
    if (this->Design.isDragging()) this->Pace.start(0);
  });
  connect(&this->Pace, &QTimer::timeout, this, &pqRBFMeshMotionRow::settle);
}

double pqRBFMeshMotionRow::sliderValue() const {
  const double step = (this->High - this->Low) / kTicks;
  return pqRBFMeshGrips::rounded(this->Low + step * this->Track->value(), 5 * step);
}

void pqRBFMeshMotionRow::settle() {
  this->Track->isSliderDown() ? this->Design.drag(this->Name, this->sliderValue())
                              : this->Design.setValue(this->Name, this->sliderValue());
}

void pqRBFMeshMotionRow::showMotion(const jobs::NamedMotion& motion, double size) {
  if (std::exchange(this->Name, motion.name) != motion.name) {
    this->Label->setText(motion.name.c_str());
    this->Label->setCursorPosition(0);
  }
  const std::string what =
      text(motion.name, ": ", jobs::motion_type(motion), motion.selection ? " of part of " : " of ",
           formats::quote_all(motion.patches));
  this->Label->setToolTip("<p>" + QString::fromStdString(what).toHtmlEscaped());
  const bool isNumber = motion.value_count() == 1;
  this->Label->setReadOnly(!isNumber);
  this->Track->setEnabled(isNumber);
  this->Number->setEnabled(isNumber);
  const double value = this->Design.value(motion);
  this->Number->showNumber(value);
  if (this->Track->isSliderDown() || this->Pace.isActive()) return;

  const pqRBFMeshDesign::Range* range = this->Design.range(motion.name);
  std::tie(this->Low, this->High) = usualSpan(motion, size);
  if (range && range->Most > range->Least) {
    const double margin = kMargin * (range->Most - range->Least);
    this->Low =
        std::max(range->Least - margin, motion.is_positive() ? range->Least / 2 : -kInfinity);
    this->High = range->Most + margin;
  }
  this->Low = std::min(this->Low, value);
  this->High = std::max(this->High, value);
  const auto share = [&](double at) {
    return this->High > this->Low ? (at - this->Low) / (this->High - this->Low) : 0;
  };
  this->Track->Band =
      range ? std::optional(std::pair(share(range->Least), share(range->Most))) : std::nullopt;
  this->Track->IsFaint = !this->Design.isRangeCurrent(motion.name);
  this->Track->setToolTip(
      !range ? tr("Ranges finds how far it can go.")
             : (this->Track->IsFaint ? tr("Valid from %1 to %2, before the other values changed.")
                                     : tr("Valid from %1 to %2."))
                   .arg(range->Least, 0, 'g', 3)
                   .arg(range->Most, 0, 'g', 3));
  const QSignalBlocker quiet(this->Track);
  this->Track->setValue(qRound(kTicks * share(value)));
  this->Track->update();
}
