#include "pqRBFMeshReportSource.h"

#include <pqCoreUtilities.h>
#include <vtkCommand.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>

#include <QJsonDocument>

pqRBFMeshReportSource::pqRBFMeshReportSource(vtkSMProxy* filter) : Filter(filter) {
  // vtkSMRBFMeshProxy refreshes the property after each update, whatever caused it.
  pqCoreUtilities::connect(filter->GetProperty("Report"), vtkCommand::ModifiedEvent, this,
                           SLOT(read()));
  this->read();
}

QJsonObject pqRBFMeshReportSource::reportOf(vtkSMProxy* filter) {
  return QJsonDocument::fromJson(vtkSMPropertyHelper(filter, "Report").GetAsString()).object();
}

void pqRBFMeshReportSource::read() {
  this->Report = reportOf(this->Filter);
  Q_EMIT this->changed();
}
