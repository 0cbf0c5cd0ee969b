#ifndef pqRBFMeshDesignWidget_h
#define pqRBFMeshDesignWidget_h

#include "pqRBFMeshDesign.h"
#include "pqRBFMeshViewWidget.h"

class QPushButton;
class QVBoxLayout;
class pqRBFMeshMotionRow;
class pqRBFMeshPickBox;
class pqRBFMeshStatus;
class vtkSMPropertyGroup;

/// The head of RBF Mesh Design's panel: panel_widget="rbfmesh_design" on a group. It has what is
/// picked in the view, the list of motions, and the buttons that open and save.
class pqRBFMeshDesignWidget : public pqRBFMeshViewWidget {
 public:
  pqRBFMeshDesignWidget(vtkSMProxy* filter, vtkSMPropertyGroup* group, QWidget* parent = nullptr);
  ~pqRBFMeshDesignWidget() override;

 protected:
  QStringList chosen() const override;
  void showPreview() override;
  void takeClick(const pqRBFMeshClicks::Click& click) override;

 private:
  void addButtons();
  void showDesign();
  void findQuickRanges();
  void open();

  pqRBFMeshDesign Design;
  pqRBFMeshStatus* Status;
  pqRBFMeshPickBox* Pick;
  QVBoxLayout* Motions;
  std::vector<pqRBFMeshMotionRow*> Rows;
  std::vector<QPushButton*> NeedMotions;
  QTimer Idle;
  QString Searched;  ///< The design for which findQuickRanges() last ran.
};

#endif
