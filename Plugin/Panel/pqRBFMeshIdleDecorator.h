#ifndef pqRBFMeshIdleDecorator_h
#define pqRBFMeshIdleDecorator_h

#include <pqPropertyWidgetDecorator.h>

#include <QPointer>

class QLabel;

/// Greys a property while the others leave it nothing to do, and says why beneath it:
///
///   <PropertyWidgetDecorator type="RBFMeshIdle">
///     <When Method="0" UpdateScale="!0" reason="..."/>
///   </PropertyWidgetDecorator>
///
/// The first When whose properties all have those values in the panel, or with "!" others, applies.
class pqRBFMeshIdleDecorator : public pqPropertyWidgetDecorator {
  Q_OBJECT

 public:
  pqRBFMeshIdleDecorator(vtkPVXMLElement* config, pqPropertyWidget* parent);

  bool enableWidget() const override { return this->reason().isEmpty(); }

 private Q_SLOTS:
  void showReason();

 private:
  QString reason() const;

  QPointer<QLabel> Label;
};

#endif
