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

void pqRBFMeshReportSource::read() {
  const QByteArray text = vtkSMPropertyHelper(this->Filter, "Report").GetAsString();
  this->Report = QJsonDocument::fromJson(text).object();
  Q_EMIT this->changed();
}
