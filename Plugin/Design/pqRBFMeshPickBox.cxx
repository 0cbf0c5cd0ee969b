#include "pqRBFMeshPickBox.h"

#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>

#include "pqRBFMeshGrips.h"
#include "pqRBFMeshNumberEdit.h"
#include "pqRBFMeshSelection.h"

using namespace rbfmesh;

namespace {

/// The entries of the list of motions, after its title. The first six are along x, y and z.
enum Entry { Translate = 1, Rotate = 4, Turn = 7, Offset, Scale, Bump };

pqRBFMeshNumberEdit* editOf(QWidget* field) {
  return dynamic_cast<pqRBFMeshNumberEdit*>(field->findChild<QLineEdit*>());
}

QWidget* addField(QHBoxLayout* row, const QString& name, const QString& tip,
                  const std::function<void(double)>& take) {
  auto* field = new QWidget(row->parentWidget());
  field->setObjectName(name);
  field->setToolTip(tip);
  auto* pair = new QHBoxLayout(field);
  pair->setContentsMargins(0, 0, 0, 0);
  pair->setSpacing(3);
  pair->addWidget(new QLabel(name, field));
  pair->addWidget(new pqRBFMeshNumberEdit(field, take));
  row->addWidget(field);
  return field;
}

}  // namespace

pqRBFMeshPickBox::pqRBFMeshPickBox(pqRBFMeshDesign& design, const pqRBFMeshPreview& preview,
                                   QWidget* parent)
    : QWidget(parent),
      Design(design),
      Preview(preview),
      Choice(new QComboBox(this)),
      Kinds(new QComboBox(this)),
      UsePart(new QPushButton(tr("Selected Part"), this)) {
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->setSpacing(3);
  auto *dimensions = new QHBoxLayout, *motions = new QHBoxLayout;
  column->addWidget(this->Choice);
  column->addLayout(dimensions);
  column->addLayout(motions);
  for (QComboBox* box : {this->Choice, this->Kinds}) {
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(6);
    box->setMaxVisibleItems(25);
  }
  this->Choice->setObjectName("Choice");
  this->Choice->setToolTip(
      tr("Click a face in the view; with Ctrl, several. Or choose a patch here."));
  const std::array names{tr("Radius"), tr("Thickness"), tr("Gap")};
  const std::array tips{tr("Type a new radius. Tangent faces follow."),
                        tr("To the parallel face, through the mesh. This face moves."),
                        tr("To the parallel face, across a slot or a body. This face moves.")};
  for (std::size_t k = 0; k < jobs::kMeasures.size(); ++k) {
    this->Fields.at(k) = addField(dimensions, names.at(k), tips.at(k), [this, k](double value) {
      this->setDimension(jobs::kMeasures.at(k), value);
    });
  }
  dimensions->addStretch();

  this->Kinds->setObjectName("Add");
  this->Kinds->addItems({tr("Add a motion…"), tr("Translate along x"), tr("Translate along y"),
                         tr("Translate along z"), tr("Rotate about x"), tr("Rotate about y"),
                         tr("Rotate about z"), tr("Rotate about its axis"), tr("Offset"),
                         tr("Scale"), tr("Bump at the click")});
  this->UsePart->setObjectName("Part");
  this->UsePart->setCheckable(true);
  this->UsePart->setToolTip(
      tr("Takes only what is selected with ParaView's Select Points or Select Cells."));
  motions->addWidget(this->Kinds, 1);
  motions->addWidget(this->UsePart);
  this->Blend = addField(dimensions, tr("Blend"),
                         tr("The distance over which a motion of the part fades to nothing."),
                         [this](double blend) {
                           if (this->Part) this->Part->blend = std::abs(blend);
                           Q_EMIT this->partChanged();
                         });

  connect(this->Choice, QOverload<int>::of(&QComboBox::activated), this, [this] {
    this->takeSelection(false);
    Q_EMIT this->patchesChanged();
  });
  connect(this->Kinds, QOverload<int>::of(&QComboBox::activated), this,
          &pqRBFMeshPickBox::addMotion);
  connect(this->UsePart, &QPushButton::toggled, this, &pqRBFMeshPickBox::takeSelection);
  this->take({}, false);
}

QStringList pqRBFMeshPickBox::patches() const { return this->Choice->currentData().toStringList(); }

void pqRBFMeshPickBox::take(const QJsonObject& picked, bool adds) {
  const QString name = picked["face"]["name"].toString();
  if (adds && name.isEmpty()) return;
  if (!adds) this->Faces.clear();
  this->Faces.removeAll(name);
  if (!name.isEmpty()) this->Faces << name;
  this->Picked = picked;
  this->Listed = this->Preview.Choices;
  this->Choice->clear();
  const QString face = picked["face"]["description"].toString();
  this->Choice->addItem(name.isEmpty()           ? tr("Click a face, or choose a patch")
                        : this->Faces.size() > 1 ? tr("%1 faces").arg(this->Faces.size())
                                                 : QString("%1, %2").arg(face, name),
                        this->Faces);
  for (const QJsonValue row : std::as_const(this->Listed)) {
    // The patch that was clicked comes next to its face.
    this->Choice->insertItem(
        row["name"] == picked["patch"] ? 1 : this->Choice->count(),
        tr("patch %1: %2").arg(row["name"].toString(), row["description"].toString()),
        QStringList{row["name"].toString()});
  }
  this->Choice->setCurrentIndex(name.isEmpty() && picked.contains("patch") ? 1 : 0);
  this->takeSelection(false);
  Q_EMIT this->patchesChanged();
  for (QWidget* field : this->Fields) {
    if (field->isHidden()) continue;
    editOf(field)->setFocus();
    editOf(field)->selectAll();
    break;
  }
}

void pqRBFMeshPickBox::showChoices() {
  this->Listed == this->Preview.Choices ? this->showDimensions() : this->take({}, false);
}

void pqRBFMeshPickBox::showDimensions() {
  const bool isFace = this->Choice->currentIndex() == 0 && !this->Part;
  for (std::size_t k = 0; k < jobs::kMeasures.size(); ++k) {
    const QJsonValue rest =
        this->Picked["face"].toObject()[jobs::measure_name(jobs::kMeasures.at(k))];
    const jobs::NamedMotion* motion = this->existing(jobs::kMeasures.at(k));
    editOf(this->Fields.at(k))->showNumber(motion ? this->Design.value(*motion) : rest.toDouble());
    this->Fields.at(k)->setVisible(isFace && rest.isDouble());
  }
  this->Blend->setVisible(this->Part.has_value());
  for (QWidget* widget : std::initializer_list<QWidget*>{this->Kinds, this->UsePart})
    widget->setEnabled(!this->patches().isEmpty());
}

jobs::NamedMotion pqRBFMeshPickBox::motionHere(const std::string& name) const {
  jobs::NamedMotion motion{name, {}, this->Part, jobs::Offset()};
  for (const QString& patch : this->patches()) motion.patches.push_back(patch.toStdString());
  return motion;
}

const jobs::NamedMotion* pqRBFMeshPickBox::existing(Measure measure) const {
  for (const jobs::NamedMotion& motion : this->Design.motions()) {
    const auto* dimension = std::get_if<jobs::Dimension>(&motion.kind);
    if (dimension && dimension->measure == measure &&
        motion.patches == this->motionHere("").patches)
      return &motion;
  }
  return nullptr;
}

void pqRBFMeshPickBox::setDimension(Measure measure, double value) {
  if (!(value > 0)) {
    Q_EMIT this->advised(tr("A dimension is a length above 0."));
  } else if (const jobs::NamedMotion* motion = this->existing(measure)) {
    this->Design.setValue(std::string(motion->name), value);
  } else if (!this->Faces.isEmpty()) {
    jobs::NamedMotion added = this->motionHere(jobs::measure_name(measure));
    added.kind =
        jobs::Dimension{measure, this->Picked["face"].toObject()[added.name.c_str()].toDouble()};
    this->Design.add(std::move(added), value);
  }
}

void pqRBFMeshPickBox::addMotion(int entry) {
  this->Kinds->setCurrentIndex(0);
  Eigen::AlignedBox3d box = this->Preview.Box;
  if (entry == 0 || box.isEmpty()) return;
  const QJsonValue face = this->Choice->currentIndex() == 0 ? this->Picked["face"] : QJsonValue();
  if (this->Part) {
    box.setEmpty();
    for (const Vec3& point : std::get<Points>(this->Part->part)) box.extend(point);
  }
  const double size = this->Preview.Box.diagonal().norm();
  Vec3 centre = pqRBFMeshGrips::roundCentre(box);
  const bool isRound = face["axis"].isArray() && !this->Part && this->Faces.size() == 1;
  const Vec3 axis = pqRBFMeshPoint(face["axis"]), origin = pqRBFMeshPoint(face["origin"]);
  if (isRound) centre = origin + axis.dot(centre - origin) * axis;
  if ((entry == Turn && !isRound) || (entry == Bump && !this->Picked.contains("point"))) {
    Q_EMIT this->advised(entry == Turn ? tr("Click one round face first.")
                                       : tr("Click where the bump is to be first."));
    return;
  }
  const int along = (entry - Translate) % 3;
  const std::array names{"x",      "y",    "z",      "turn_x", "turn_y",
                         "turn_z", "turn", "offset", "scale",  "bump"};
  jobs::NamedMotion motion = this->motionHere(names.at(entry - Translate));
  if (entry < Rotate) {
    motion.kind = jobs::Translate{Vec3::Unit(along)};
  } else if (entry <= Turn) {
    motion.kind = jobs::Rotate{entry == Turn ? axis : Vec3(Vec3::Unit(along)), centre};
  } else if (entry == Scale) {
    motion.kind = jobs::Scale{centre, std::nullopt};
  } else if (entry == Bump) {
    motion.kind = jobs::Bump{
        {pqRBFMeshPoint(this->Picked["point"]), pqRBFMeshGrips::rounded(size / 4, size / 20)}};
  }
  this->Design.add(std::move(motion));
}

void pqRBFMeshPickBox::takeSelection(bool on) {
  this->Part.reset();
  if (on) {
    const Points points = pqRBFMeshSelection::takeAmong(this->Preview.Points.points,
                                                        this->Preview.Shown, this->Preview.Size);
    const double size = this->Preview.Box.diagonal().norm();
    if (points.empty()) {
      Q_EMIT this->advised(tr(
          "Nothing is selected there. Use Select Points On or Select Cells On, above the view."));
    } else {
      this->Part = {points, pqRBFMeshGrips::rounded(size / 5, size / 20)};
      editOf(this->Blend)->showNumber(this->Part->blend);
    }
  }
  const QSignalBlocker quiet(this->UsePart);
  this->UsePart->setChecked(this->Part.has_value());
  this->showDimensions();
  Q_EMIT this->partChanged();
}
