#ifndef pqRBFMeshNumberEdit_h
#define pqRBFMeshNumberEdit_h

#include <QLineEdit>
#include <QTimer>
#include <cmath>
#include <functional>

/// A short field that passes on a finite number when it has been typed, with a point or a comma.
/// Other text is marked, and passes nothing.
class pqRBFMeshNumberEdit : public QLineEdit {
 public:
  pqRBFMeshNumberEdit(QWidget* parent, const std::function<void(double)>& take)
      : QLineEdit(parent) {
    this->setObjectName("Value");
    this->setFixedWidth(9 * this->fontMetrics().averageCharWidth());
    connect(this, &QLineEdit::textChanged, this, [this] { this->setStyleSheet({}); });
    connect(this, &QLineEdit::editingFinished, this, [this, take] {
      if (this->text() == this->Shown) return;
      bool isNumber = false;
      const double number = this->text().replace(',', '.').toDouble(&isNumber);
      if (!isNumber || !std::isfinite(number))
        return this->setStyleSheet("color: white; background: #b3202c");
      this->Shown = this->text();
      // Not while Qt is moving the focus.
      QTimer::singleShot(0, this, [take, number] { take(number); });
    });
  }

  /// What is being typed stays, unless the number has changed.
  void showNumber(double number) {
    if (QString::number(number) != this->Shown)
      this->setText(this->Shown = QString::number(number));
  }

 private:
  QString Shown;
};

#endif
