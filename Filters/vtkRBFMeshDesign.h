/**
 * @class vtkRBFMeshDesign
 * @brief Morphs a mesh by the values of a design.
 *
 * It is vtkRBFMeshAdaptation with the targets and the settings of the design, which it keeps laid
 * on the mesh while only the values change. xml/RBFMeshDesign.xml describes the properties.
 */
#ifndef vtkRBFMeshDesign_h
#define vtkRBFMeshDesign_h

#include "vtkRBFMeshAdaptation.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshDesign : public vtkRBFMeshAdaptation {
 public:
  static vtkRBFMeshDesign* New();
  vtkTypeMacro(vtkRBFMeshDesign, vtkRBFMeshAdaptation);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// As JSON, if no file is named.
  vtkSetStdStringFromCharMacro(Design);
  vtkGetCharFromStdStringMacro(Design);

  void AddValue(const char* name, const char* number);
  void RemoveAllValues();

  void AddProperty(const char* name, const char* value);
  void RemoveAllProperties();

  void AddRangeOf(const char* name);
  void RemoveAllRangesOf();

  vtkSetMacro(LeastShape, double);
  vtkGetMacro(LeastShape, double);

  /// A point array of the input. Empty or "None" for no gradient.
  vtkSetStdStringFromCharMacro(VolumeSensitivity);
  vtkGetCharFromStdStringMacro(VolumeSensitivity);

  // The panel sets these.

  /// That there is no design yet is not warned of.
  void SetWaitForMotions(bool wait) { this->WaitForMotions = wait; }
  /// Nothing is logged, as during a drag.
  vtkSetMacro(Quiet, bool);

 protected:
  vtkRBFMeshDesign();
  ~vtkRBFMeshDesign() override;

  void Execute(rbfmesh::filters::Job& job) override;
  void Forget() override;
  bool LogsErrors() const override { return !this->Quiet; }
  rbfmesh::jobs::Settings GetSettings() const override;
  std::optional<rbfmesh::filters::Match> FindTargets(const rbfmesh::filters::PatchSearch& mesh,
                                                     rbfmesh::filters::Job& job) override;

 private:
  void ReadDesign(const rbfmesh::filters::Job& job);
  void AddGradient(rbfmesh::filters::Job& job);
  void AddRanges(rbfmesh::filters::Job& job);

  std::string FileName;
  std::string Design;
  std::vector<std::string> Values;
  std::vector<std::string> Properties;
  std::vector<std::string> RangesOf;
  double LeastShape = 0;
  std::string VolumeSensitivity = "None";
  bool WaitForMotions = false, Quiet = false;

  struct Cache;
  std::unique_ptr<Cache> Current;
};

#endif
