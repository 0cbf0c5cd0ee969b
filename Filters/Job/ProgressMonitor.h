// Core's Monitor on a VTK algorithm.
#ifndef RBFMesh_ProgressMonitor_h
#define RBFMesh_ProgressMonitor_h

#include <vtkAlgorithm.h>

#include <algorithm>
#include <chrono>

#include "Core/support/parallel.h"

namespace rbfmesh::filters {

class ProgressMonitor : public Monitor {
 public:
  explicit ProgressMonitor(vtkAlgorithm* algorithm) : Algorithm(algorithm) {}
  ProgressMonitor(const ProgressMonitor&) = delete;
  ProgressMonitor& operator=(const ProgressMonitor&) = delete;
  ~ProgressMonitor() override { this->Algorithm->SetProgressText(nullptr); }

  void progress(const std::string& stage, double fraction) override {
    // Core counts from 0 in each call, and a job may make several. VTK takes 1 for the end.
    this->Fraction = std::clamp(fraction, this->Fraction, 0.99);
    this->Algorithm->SetProgressText(stage.c_str());
    this->Announce();
  }

  bool cancelled() override {
    // The GUI notices its Abort button only while it handles a progress event.
    if (Clock::now() - this->LastEvent > std::chrono::milliseconds(100)) this->Announce();
    return this->Algorithm->GetAbortExecute() != 0;
  }

 private:
  using Clock = std::chrono::steady_clock;

  void Announce() {
    this->LastEvent = Clock::now();
    this->Algorithm->UpdateProgress(this->Fraction);
  }

  vtkAlgorithm* Algorithm;
  double Fraction = 0.01;
  Clock::time_point LastEvent = Clock::now();
};

}  // namespace rbfmesh::filters

#endif
