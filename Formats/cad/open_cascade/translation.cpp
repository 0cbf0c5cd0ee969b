#include "Formats/cad/open_cascade/translation.h"

#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Interface_Static.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <XSControl_WorkSession.hxx>
#include <sstream>

#include "Formats/cad/open_cascade/tessellation.h"
#include "Formats/io/words.h"

namespace rbfmesh::formats {
namespace {

/// Of the shape's size: faces whose edges are this close belong together.
constexpr double kWidestSeam = 1e-5;

void require_whole(const XSControl_Reader& reader) {
  Interface_CheckIterator checks = reader.WS()->ModelCheckList(false);
  for (checks.Start(); checks.More(); checks.Next()) {
    if (checks.Value()->HasFailed())
      throw Error(text("it is damaged: ", quote(trim(checks.Value()->CFail(1))), '.'));
  }
}

/// Faces that are in no solid come each on its own, as a rule in IGES.
TopoDS_Shape sewn(const TopoDS_Shape& shape) {
  TopExp_Explorer loose(shape, TopAbs_FACE, TopAbs_SOLID);
  if (!loose.More()) return shape;
  BRepBuilderAPI_Sewing sewing(kWidestSeam * diagonal_of(shape));
  for (; loose.More(); loose.Next()) sewing.Add(loose.Current());
  sewing.Perform();
  TopoDS_Compound all;
  const BRep_Builder builder;
  builder.MakeCompound(all);
  for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next())
    builder.Add(all, solid.Current());
  builder.Add(all, sewing.SewedShape());
  return all;
}

ArrayNode transfer(XSControl_Reader& reader, double millimetres) {
  require_whole(reader);
  reader.TransferRoots();
  const TopoDS_Shape shape = reader.OneShape();
  if (shape.IsNull() || !TopExp_Explorer(shape, TopAbs_EDGE).More())
    throw Error("it has no faces or curves.");
  return pack_shape(sewn(shape), millimetres > 0 ? millimetres : 1);
}

/// That of its first part. The others are converted.
double step_unit(const Interface_InterfaceModel& model) {
  using WithUnits = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
  using WithUncertainty = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
  for (int k = 1; k <= model.NbEntities(); ++k) {
    const auto plain = Handle(WithUnits)::DownCast(model.Value(k));
    const auto full = Handle(WithUncertainty)::DownCast(model.Value(k));
    if (plain.IsNull() && full.IsNull()) continue;
    STEPConstruct_UnitContext units;
    units.ComputeFactors(plain.IsNull() ? full->GlobalUnitAssignedContext()
                                        : plain->GlobalUnitAssignedContext());
    if (units.LengthDone()) return units.LengthFactor();
  }
  return 1;
}

template <class Work>
ArrayNode in_millimetres(const Work& work) {
  try {
    // Another user of the library in this process may have set its own.
    Interface_Static::SetCVal("xstep.cascade.unit", "MM");
    return work();
  } catch (const Standard_Failure& failure) {
    throw Error(
        text("it is damaged: Open CASCADE stops with ", failure.DynamicType()->Name(), '.'));
  }
}

}  // namespace

ArrayNode translate_step(const InputFile& file) {
  if (!contains(file.content().substr(0, 4096), "ISO-10303-21"))
    throw Error("it is no STEP file, since it does not begin with ISO-10303-21.");
  if (!contains(file.content(), "END-ISO-10303-21"))
    throw Error("the file ends before END-ISO-10303-21. It may be cut short.");
  STEPControl_Reader reader;
  return in_millimetres([&] {
    std::istringstream stream{std::string(file.content())};
    if (reader.ReadStream("", stream) != IFSelect_RetDone)
      throw Error("it is damaged: its text does not follow the syntax of STEP.");
    reader.SetSystemLengthUnit(1);
    return transfer(reader, step_unit(*reader.Model()));
  });
}

ArrayNode translate_iges(const InputFile& file) {
  // The last record has a T in column 73.
  const std::string_view content = trim(file.content());
  if (content.size() < 80 || content[content.size() - 8] != 'T')
    throw Error("it does not end with IGES's terminate record. It may be cut short.");
  IGESControl_Reader reader;
  return in_millimetres([&] {
    reader.SetReadVisible(true);
    if (reader.ReadFile(file.path().c_str()) != IFSelect_RetDone)
      throw Error("it is damaged: its text does not follow the syntax of IGES.");
    return transfer(reader, reader.IGESModel()->GlobalSection().UnitValue());
  });
}

}  // namespace rbfmesh::formats
