#ifndef pqRBFMeshPatchesWidget_h
#define pqRBFMeshPatchesWidget_h

#include "pqRBFMeshViewWidget.h"

class pqRBFMeshPatchList;

/// panel_widget="rbfmesh_patches" on a list of patches, which are ticked or clicked in the view.
class pqRBFMeshPatchesWidget : public pqRBFMeshViewWidget {
 public:
  pqRBFMeshPatchesWidget(vtkSMProxy* filter, vtkSMProperty* patches, QWidget* parent = nullptr);
  ~pqRBFMeshPatchesWidget() override;

 protected:
  QStringList chosen() const override;
  void showPreview() override;
  void takeClick(const pqRBFMeshClicks::Click& click) override;

 private:
  pqRBFMeshPatchList* List;
};

#endif
