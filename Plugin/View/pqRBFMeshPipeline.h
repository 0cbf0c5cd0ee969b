// What the panels do with the pipeline round their filter.
#ifndef pqRBFMeshPipeline_h
#define pqRBFMeshPipeline_h

#include <vtkSmartPointer.h>

#include <QStringList>
#include <functional>
#include <vector>

class pqOutputPort;
class pqPipelineSource;
class vtkDataSet;
class vtkSMProxy;
class vtkSMSourceProxy;

namespace pqRBFMeshPipeline {

/// Null if it is not in the pipeline browser.
pqPipelineSource* sourceOf(vtkSMProxy* proxy);
/// What is connected to one of a filter's input properties, or null.
pqOutputPort* inputOf(pqPipelineSource* filter, const char* property = "Input");

/// As its first Apply would, but without showing it.
void markApplied(pqPipelineSource* source);

/// Changes properties at once, as one step of Undo and of a trace.
void edit(vtkSMProxy* proxy, const QString& undoLabel, const std::function<void()>& change);
/// Connects one of its inputs, or with null clears it, as such a step.
void connectInput(pqPipelineSource* filter, const char* property, pqOutputPort* input);
void setTexts(vtkSMProxy* proxy, const char* property, const QStringList& texts);
QStringList texts(vtkSMProxy* proxy, const char* property);

/// A filter that no state file, trace or undo step sees, on the same input as `filter`.
vtkSmartPointer<vtkSMSourceProxy> newHelper(vtkSMProxy* filter, const char* group,
                                            const char* name);
/// At the time that is shown, or its input would be read again for another.
void update(vtkSMSourceProxy* source);
/// The data sets of its first output, from all ranks.
std::vector<vtkSmartPointer<vtkDataSet>> fetch(vtkSMSourceProxy* source);

}  // namespace pqRBFMeshPipeline

#endif
