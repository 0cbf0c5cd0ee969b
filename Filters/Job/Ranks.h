// Core's Communicator on ParaView's controller.
#ifndef RBFMesh_Ranks_h
#define RBFMesh_Ranks_h

#include <vtkMultiProcessController.h>
#include <vtkSmartPointer.h>

#include <optional>
#include <string>

#include "Core/support/communicator.h"

namespace rbfmesh::filters {

/// Why a job ended early.
struct Failure {
  bool IsCancellation = false;
  std::string Message;
};

/// Every operation opens with a roll call of one fixed size. A rank that has failed answers the
/// next roll call from Finish(), wherever the others are, and they throw. So a failure on one rank
/// ends the job on all, and none is left waiting.
class Ranks : public Communicator {
 public:
  explicit Ranks(vtkMultiProcessController* controller) : Controller(controller) {}

  int rank() const override { return this->Controller->GetLocalProcessId(); }
  int size() const override { return this->Controller->GetNumberOfProcesses(); }
  void reduce(std::vector<double>& values, Reduction reduction) override;
  std::vector<Bytes> exchange(const std::vector<Bytes>& outgoing) override;
  std::vector<Bytes> share(const Bytes& outgoing) override;

  /// Every rank ends every job with this call, giving its own failure if it had one.
  /// Returns the failure that stands for the job, which is the same on all ranks.
  std::optional<Failure> Finish(const std::optional<Failure>& own);

  vtkMultiProcessController* GetController() const { return this->Controller; }

 private:
  /// Gathers a short payload from each rank, and sets `Agreed` if any has failed.
  std::vector<Bytes> RollCall(const Bytes& payload, const std::optional<Failure>& own);
  /// The same for a rank that is at work. Throws if another has failed.
  std::vector<Bytes> Meet(const Bytes& payload);
  void Send(const Bytes& bytes, int to);
  Bytes Receive(int from);
  /// Sends *outgoing[r] to rank r and returns what each rank sent here.
  std::vector<Bytes> Swap(const std::vector<const Bytes*>& outgoing);

  vtkSmartPointer<vtkMultiProcessController> Controller;
  std::optional<Failure> Agreed;
};

}  // namespace rbfmesh::filters

#endif
