#include "vtkSMRBFMeshProxy.h"

#include <vtkCommand.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>

#include <utility>

#include "ColourMaps.h"
#include "DisplayDefaults.h"

vtkStandardNewMacro(vtkSMRBFMeshProxy);

void vtkSMRBFMeshProxy::CreateVTKObjects() {
  this->Superclass::CreateVTKObjects();
  // The observer holds this weakly.
  if (this->GetQualityArray() && !this->IsPrototype() &&
      !std::exchange(this->WatchesColourMaps, true))
    this->GetSessionProxyManager()->AddObserver(vtkCommand::RegisterEvent, this,
                                                &vtkSMRBFMeshProxy::OnRegister);
}

void vtkSMRBFMeshProxy::OnRegister(vtkObject*, unsigned long, void* registered) {
  const auto& info = *static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(registered);
  if (info.Type != vtkSMProxyManager::RegisteredProxyInformation::PROXY ||
      std::string_view(info.GroupName) != "lookup_tables" ||
      this->GetSessionProxyManager()->GetInLoadXMLState())
    return;
  const std::string name = info.ProxyName;
  rbfmesh::display::SetUpColourMap(name.substr(0, name.rfind('.')), info.Proxy);
}

void vtkSMRBFMeshProxy::PostUpdateData(bool usingCache) {
  // First, so that those who hear of the update from the superclass read the new values.
  const bool isNew = this->NeedsUpdate;
  if (isNew) this->UpdatePropertyInformation();
  this->Superclass::PostUpdateData(usingCache);
  for (unsigned k = 0; isNew && this->GetQualityArray() && k < this->GetNumberOfConsumers(); ++k) {
    if (vtkSMProxy* display = this->GetConsumerProxy(k);
        display && display->IsA("vtkSMPVRepresentationProxy"))
      rbfmesh::display::KeepToSeries(display, this->GetDataInformation(0));
  }
  if (this->Waiting.empty() || this->GetDataInformation(0)->GetNumberOfCells() == 0) return;
  for (vtkSMProxy* display : std::exchange(this->Waiting, {})) {
    if (!display) continue;
    rbfmesh::display::SubdivideCurvedCells(display, this->GetDataInformation(0));
    rbfmesh::display::ColourShownDisplay(display, this->GetQualityArray());
  }
}

const char* vtkSMRBFMeshProxy::GetQualityArray() {
  vtkPVXMLElement* hint = this->GetHints()->FindNestedElementByName("QualityDisplay");
  return hint ? hint->GetAttribute("array") : nullptr;
}

void vtkSMRBFMeshProxy::AddConsumer(vtkSMProperty* property, vtkSMProxy* consumer) {
  this->Superclass::AddConsumer(property, consumer);
  if (!consumer || !consumer->IsA("vtkSMRepresentationProxy")) return;
  // A state file says for itself how its displays look, and a registered display is not new.
  vtkSMSessionProxyManager* proxies = this->GetSessionProxyManager();
  if (proxies->GetInLoadXMLState() || proxies->GetProxyName("representations", consumer)) return;

  const unsigned int port = vtkSMPropertyHelper(property).GetOutputPort();
  if (port == 1) rbfmesh::display::PlotQuality(consumer);
  if (port != 0 || !consumer->IsA("vtkSMPVRepresentationProxy")) return;
  if (this->GetHints()->FindNestedElementByName("BoundaryDisplay")) {
    rbfmesh::display::WidenLines(consumer);
  }
  if (!this->GetQualityArray()) return;
  // After an error or Stop there is no array, and ParaView would warn that it has no range.
  if (this->GetDataInformation(0)->GetNumberOfCells() == 0) {
    this->Waiting.emplace_back(consumer);
    return;
  }
  rbfmesh::display::ColourByQuality(consumer, this->GetQualityArray());
  rbfmesh::display::SubdivideCurvedCells(consumer, this->GetDataInformation(0));
}
