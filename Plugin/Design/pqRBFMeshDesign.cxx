#include "pqRBFMeshDesign.h"

#include <pqCoreUtilities.h>
#include <pqPVApplicationCore.h>
#include <pqPipelineSource.h>
#include <pqUndoStack.h>
#include <vtkCommand.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSourceProxy.h>

#include <QJsonArray>
#include <QLocale>
#include <QScopedValueRollback>

#include "Jobs/design/design_file.h"
#include "pqRBFMeshPipeline.h"
#include "pqRBFMeshStopBehavior.h"

using namespace rbfmesh;
using pqRBFMeshPipeline::setTexts;
using pqRBFMeshPipeline::texts;

namespace {

/// A range ends at a cell of this shape, unless Least Shape is higher. Worse meshes are of no use,
/// and take long to find.
constexpr double kLeastShape = 0.2;
/// A morph beyond the range is given up after so many times the usual one, or so many seconds.
constexpr double kPatience = 10, kLeastPatience = 0.3;

}  // namespace

pqRBFMeshDesign::pqRBFMeshDesign(vtkSMProxy* filter) : Filter(filter), Source(filter) {
  this->setFlag("WaitForMotions", true);
  connect(&this->Source, &pqRBFMeshReportSource::changed, this, &pqRBFMeshDesign::read);
  for (const char* name : {"Design", "Values", "FileName"}) {
    pqCoreUtilities::connect(filter->GetProperty(name), vtkCommand::ModifiedEvent, this,
                             SLOT(read()));
  }
  this->read();
}

void pqRBFMeshDesign::read() {
  if (this->IsWriting) return;
  const QJsonValue last = this->report()["design"];
  const QString own = texts(this->Filter, "Design").value(0).trimmed();
  const bool hasFile = !texts(this->Filter, "FileName").value(0).isEmpty();
  const auto layout = [&] {
    return jobs::design_text({this->Design.motions, this->Design.properties});
  };
  const std::string old = layout();
  try {
    this->Design = jobs::parse_design((hasFile ? last["text"].toString() : own).toStdString());
  } catch (const InvalidInput&) {
    this->Design = {};  // the filter says why
  }
  const QStringList given = texts(this->Filter, "Values");
  for (int k = 0; k + 1 < given.size(); k += 2) {
    if (!given[k].isEmpty()) this->Design.values[given[k].toStdString()] = given[k + 1].toDouble();
  }
  for (jobs::NamedMotion& motion : this->Design.motions) {
    if (const QJsonValue rest = last["rest"][motion.name.c_str()]; rest.isDouble())
      this->Rest[motion.name] = rest.toDouble();
    if (auto* dimension = std::get_if<jobs::Dimension>(&motion.kind))
      dimension->at_rest = this->Rest[motion.name];
  }
  if (layout() != old) this->Ranges.clear();
  Q_EMIT this->changed();
}

double pqRBFMeshDesign::value(const jobs::NamedMotion& motion) const {
  const auto found = this->Design.values.find(motion.name);
  return found != this->Design.values.end() ? found->second : motion.rest_value();
}

const pqRBFMeshDesign::Range* pqRBFMeshDesign::range(const std::string& name) const {
  const auto found = this->Ranges.find(name);
  return found != this->Ranges.end() ? &found->second : nullptr;
}

QString pqRBFMeshDesign::othersThan(const std::string& name) const {
  std::string all;
  for (const auto& [other, value] : this->Design.values) {
    if (other != name) all += text(other, '=', value, ' ');
  }
  return QString::fromStdString(all);
}

bool pqRBFMeshDesign::isRangeCurrent(const std::string& name) const {
  return this->range(name) && this->range(name)->Others == this->othersThan(name);
}

void pqRBFMeshDesign::setFlag(const char* property, bool on) {
  const pqScopedUndoExclude unrecorded;
  vtkSMPropertyHelper(this->Filter, property).Set(on);
  this->Filter->UpdateProperty(property);
}

void pqRBFMeshDesign::writeValues() {
  const QScopedValueRollback writing(this->IsWriting, true);
  QStringList list;
  for (const auto& [name, value] : this->Design.values)
    list << QString::fromStdString(name)
         << QString::number(value, 'g', QLocale::FloatingPointShortest);
  setTexts(this->Filter, "Values", list);
}

void pqRBFMeshDesign::start() {
  if (pqRBFMeshPipeline::sourceOf(this->Filter)->modifiedState() == pqProxy::UNINITIALIZED)
    pqPVApplicationCore::instance()->applyPipeline();
}

void pqRBFMeshDesign::run() {
  this->start();
  pqRBFMeshPipeline::sourceOf(this->Filter)->updatePipeline();
  pqApplicationCore::instance()->render();
  this->read();
}

void pqRBFMeshDesign::commit(const QString& label, bool withText) {
  pqRBFMeshPipeline::edit(this->Filter, label, [&] {
    this->writeValues();
    const QScopedValueRollback writing(this->IsWriting, true);
    vtkSMPropertyHelper(this->Filter, "ShowIteration").Set(-1);
    if (!withText) return;
    const jobs::Design bare{this->Design.motions, this->Design.properties};
    setTexts(this->Filter, "Design", {bare.motions.empty() ? "" : jobs::design_text(bare).c_str()});
    setTexts(this->Filter, "FileName", {""});
  });
  this->run();
}

void pqRBFMeshDesign::add(jobs::NamedMotion motion, std::optional<double> value) {
  const std::string stem = motion.name;
  const auto is_same = [&](const jobs::NamedMotion& other) { return other.name == motion.name; };
  for (int k = 2; std::any_of(this->motions().begin(), this->motions().end(), is_same); ++k)
    motion.name = text(stem, k);
  if (value) this->Design.values[motion.name] = *value;
  this->Rest[motion.name] = motion.rest_value();
  this->Design.motions.push_back(std::move(motion));
  this->commit(tr("Add Motion"), true);
}

void pqRBFMeshDesign::remove(const std::string& name) {
  std::vector<jobs::NamedMotion>& all = this->Design.motions;
  all.erase(std::remove_if(all.begin(), all.end(),
                           [&](const auto& motion) { return motion.name == name; }),
            all.end());
  for (const auto& entry : std::map(this->Design.values)) {
    try {
      this->Design.find_value(entry.first);
    } catch (const InvalidInput&) {
      this->Design.values.erase(entry.first);
    }
  }
  this->Ranges.clear();
  this->commit(tr("Remove Motion"), true);
}

bool pqRBFMeshDesign::rename(const std::string& name, const std::string& to) {
  const auto find = [&](const std::string& wanted) {
    return std::find_if(this->Design.motions.begin(), this->Design.motions.end(),
                        [&](const auto& motion) { return motion.name == wanted; });
  };
  if (to.empty() || find(to) != this->motions().end() || find(name) == this->motions().end())
    return false;
  find(name)->name = to;
  const auto move = [&](auto& map) {
    if (auto entry = map.extract(name)) map.insert_or_assign(to, entry.mapped());
  };
  move(this->Design.values);
  move(this->Rest);
  move(this->Ranges);
  this->commit(tr("Rename Motion"), true);
  return true;
}

void pqRBFMeshDesign::setValue(const std::string& name, double value) {
  if (const std::optional<QStringList> before = std::exchange(this->BeforeDrag, std::nullopt)) {
    const QScopedValueRollback writing(this->IsWriting, true);
    const pqScopedUndoExclude unrecorded;
    setTexts(this->Filter, "Values", *before);
    this->Filter->UpdateVTKObjects();
    // The mesh that stays does not depend on the way there.
    for (const char* flag : {"WarmStart", "Quiet"}) this->setFlag(flag, false);
  }
  this->Design.values[name] = value;
  this->commit(tr("Change Value"), false);
}

void pqRBFMeshDesign::drag(const std::string& name, double value) {
  const pqScopedUndoExclude unrecorded;
  if (!this->BeforeDrag) this->BeforeDrag = texts(this->Filter, "Values");
  for (const char* flag : {"WarmStart", "Quiet"}) this->setFlag(flag, true);
  this->Design.values[name] = value;
  this->writeValues();
  this->Filter->UpdateVTKObjects();
  this->run();
}

void pqRBFMeshDesign::open(const QString& file) {
  BEGIN_UNDO_SET(tr("Open Design"));
  pqRBFMeshPipeline::edit(this->Filter, {}, [&] {
    const QScopedValueRollback writing(this->IsWriting, true);
    setTexts(this->Filter, "FileName", {file});
    setTexts(this->Filter, "Design", {""});
    setTexts(this->Filter, "Values", {});
  });
  this->run();
  if (!this->motions().empty()) this->commit({}, true);
  END_UNDO_SET();
}

QString pqRBFMeshDesign::findRanges(bool all) {
  QStringList names;
  for (const jobs::NamedMotion& motion : this->motions()) {
    if (motion.value_count() == 1 && (all || !this->range(motion.name)))
      names << motion.name.c_str();
  }
  if (names.isEmpty()) return {};
  const pqScopedUndoExclude unrecorded;
  const auto helper = pqRBFMeshPipeline::newHelper(this->Filter, "filters", "RBFMeshDesign");
  for (const char* name : {"Design", "FileName", "Values", "NumberOfThreads"})
    helper->GetProperty(name)->Copy(this->Filter->GetProperty(name));
  const double limit = std::max(kLeastPatience, kPatience * this->report()["seconds"].toDouble());
  setTexts(helper, "Properties",
           texts(this->Filter, "Properties") << "TimeLimit" << QString::number(limit));
  setTexts(helper, "RangesOf", names);
  vtkSMPropertyHelper(helper, "LeastShape")
      .Set(std::max(kLeastShape, vtkSMPropertyHelper(this->Filter, "LeastShape").GetAsDouble()));
  vtkSMPropertyHelper(helper, "Quiet").Set(1);
  pqRBFMeshStopBehavior::watchHelper(helper);
  pqRBFMeshPipeline::update(helper);
  const QJsonObject found = pqRBFMeshReportSource::reportOf(helper);
  if (!found.contains("design")) return found["message"].toString();
  for (const QString& name : names) {
    const QJsonValue ends = found["design"]["ranges"][name];
    this->Ranges[name.toStdString()] = {ends[0].toDouble(), ends[1].toDouble(),
                                        this->othersThan(name.toStdString())};
  }
  Q_EMIT this->changed();
  return {};
}
