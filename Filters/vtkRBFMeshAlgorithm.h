/**
 * @class vtkRBFMeshAlgorithm
 * @brief What all RBFMesh filters share: status, report, threads, ranks and error handling.
 *
 * A job that cannot start gives one VTK error and empty outputs. No exception leaves the filter.
 * The first output, if any, always carries the string field arrays `Status` and `StatusMessage`.
 */
#ifndef vtkRBFMeshAlgorithm_h
#define vtkRBFMeshAlgorithm_h

#include <vtkDataObjectAlgorithm.h>
#include <vtkMultiProcessController.h>
#include <vtkSmartPointer.h>

#include <memory>
#include <string>
#include <vector>

#include "RBFMeshFiltersModule.h"

#ifndef __VTK_WRAP__  // The wrappers cannot read a nested namespace.
namespace rbfmesh::filters {
struct Job;
class Ranks;
}  // namespace rbfmesh::filters
namespace rbfmesh::jobs {
struct Report;
struct Settings;
}  // namespace rbfmesh::jobs
#endif

class RBFMESHFILTERS_EXPORT vtkRBFMeshAlgorithm : public vtkDataObjectAlgorithm {
 public:
  vtkTypeMacro(vtkRBFMeshAlgorithm, vtkDataObjectAlgorithm);
  vtkRBFMeshAlgorithm(const vtkRBFMeshAlgorithm&) = delete;
  void operator=(const vtkRBFMeshAlgorithm&) = delete;

  /// The most threads to use; 0 for all the cores that this process was given.
  vtkSetMacro(NumberOfThreads, int);
  vtkGetMacro(NumberOfThreads, int);

  /// The ranks that hold the pieces of the inputs; by default, the global controller's.
  vtkSetSmartPointerMacro(Controller, vtkMultiProcessController);
  vtkGetSmartPointerMacro(Controller, vtkMultiProcessController);

  /// "NotRun", "Valid", "Inverted", "Overlapping", "Missed", "Error" or "Cancelled", on every rank.
  const char* GetStatus() const { return this->Status.c_str(); }
  /// The outcome in words; after an error, its cause and remedy.
  const char* GetStatusMessage() const { return this->StatusMessage.c_str(); }
  /// One JSON object, whose keys Jobs/report/report.h lists.
  const char* GetReport() const { return this->ReportText.c_str(); }

  /// Cancels the run that is under way; call it from a progress observer. After AbortExecute alone
  /// the next update runs the filter again, but after this it waits until it is modified.
  void Stop();

  int ComputePipelineMTime(vtkInformation* request, vtkInformationVector** inputs,
                           vtkInformationVector* outputs, int port, vtkMTimeType* time) override;

 protected:
  vtkRBFMeshAlgorithm();
  ~vtkRBFMeshAlgorithm() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(vtkInformation* request, vtkInformationVector** inputs,
                        vtkInformationVector* outputs) override;
  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

  /// The VTK type of the first output; by default, that of `mesh`, which is null for a reader.
  virtual int GetMeshOutputType(vtkDataObject* mesh) const;
  /// Fills the outputs and the job's report, or throws. Collective.
  virtual void Execute(rbfmesh::filters::Job& job) = 0;
  /// Drops what is kept between runs. Called on every rank after a run that failed on some ranks.
  virtual void Forget() {}
  virtual bool LogsErrors() const { return true; }

  /// For a property that is a list. Null stands for empty text.
  void Append(std::vector<std::string>& list, std::initializer_list<const char*> entries);
  void Clear(std::vector<std::string>& list);

  /// What users call input 1, if there is one and it is needed.
  const char* SecondInput = nullptr;

 private:
  void ConnectRanks();
  void Run(rbfmesh::filters::Job& job);
  void Publish(const rbfmesh::jobs::Report& report);

  int NumberOfThreads = 0;
  bool MustRunAgain = false;
  bool Stopped = false;
  vtkSmartPointer<vtkMultiProcessController> Controller;
  std::unique_ptr<rbfmesh::filters::Ranks> Peers;
  std::string Status;
  std::string StatusMessage;
  std::string ReportText;
};

#endif
