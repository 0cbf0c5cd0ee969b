#ifndef pqRBFMeshMotionRow_h
#define pqRBFMeshMotionRow_h

#include <QTimer>
#include <QWidget>

#include "pqRBFMeshDesign.h"

class QLineEdit;
class pqRBFMeshNumberEdit;

/// One motion of a design: its name, a slider over a band that is its valid range, and its value.
class pqRBFMeshMotionRow : public QWidget {
 public:
  /// Keeps a reference to `design`.
  pqRBFMeshMotionRow(pqRBFMeshDesign& design, QWidget* parent);

  /// `size` is that of the mesh.
  void showMotion(const rbfmesh::jobs::NamedMotion& motion, double size);

 private:
  class Slider;

  double sliderValue() const;
  void settle();

  pqRBFMeshDesign& Design;
  std::string Name;
  QLineEdit* Label;
  pqRBFMeshNumberEdit* Number;
  Slider* Track;
  double Low = 0, High = 1;  // at the slider's ends
  QTimer Pace;
};

#endif
