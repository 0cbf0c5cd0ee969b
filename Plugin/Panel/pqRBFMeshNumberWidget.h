#ifndef pqRBFMeshNumberWidget_h
#define pqRBFMeshNumberWidget_h

#include <pqPropertyWidget.h>

#include <optional>

#include "pqRBFMeshReportSource.h"

class QCheckBox;
class QLineEdit;
class QSlider;

/// Edits a number by typing or with a slider: panel_widget="rbfmesh_number". It needs the hint
///
///   <Slider min="0.01" max="100" scale="log" length_power="-1" found="shape_parameter"/>
///
/// The slider's ends are multiplied by the input's size to the power `length_power`; a typed value
/// may lie beyond them. With `found`, the number `automatic` (by default 0) leaves the choice to
/// the filter, and that key of the report (with "/" between levels) holds what it chose.
class pqRBFMeshNumberWidget : public pqPropertyWidget {
  Q_OBJECT
  Q_PROPERTY(double value READ value WRITE setValue NOTIFY valueChanged)

 public:
  pqRBFMeshNumberWidget(vtkSMProxy* filter, vtkSMProperty* number, QWidget* parent = nullptr);

  double value() const { return this->Value; }
  void setValue(double value);

 Q_SIGNALS:
  void valueChanged();

 private:
  void readHint(vtkSMProperty* number);
  void connectEditors();
  /// Takes a value from the user, and leaves the text as it is.
  void take(double value);
  void showText();
  void showPosition();

  bool isAutomatic() const {
    return !this->FoundKey.isEmpty() && this->Value == this->AutomaticValue;
  }
  /// What the filter chose in its last run, if it had the choice.
  std::optional<double> found() const;
  double unit() const;
  double valueAt(int position) const;
  int positionOf(double value) const;

  pqRBFMeshReportSource Source;
  QLineEdit* Text;
  QSlider* Slider;
  QCheckBox* Automatic;
  double Value = 0, Minimum = 0, Maximum = 1, AutomaticValue = 0;
  int LengthPower = 0;
  bool Logarithmic = false;
  QString FoundKey;
};

#endif
