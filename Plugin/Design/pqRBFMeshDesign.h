#ifndef pqRBFMeshDesign_h
#define pqRBFMeshDesign_h

#include <QObject>
#include <QStringList>

#include "Jobs/design/design.h"
#include "pqRBFMeshReportSource.h"

/// The design that one RBF Mesh Design has in its properties. Each change runs the filter at once,
/// and is one step of Undo and of a trace.
class pqRBFMeshDesign : public QObject {
  Q_OBJECT

 public:
  struct Range {
    double Least, Most;
    QString Others;  ///< The other values, as they were when it was found.
  };

  explicit pqRBFMeshDesign(vtkSMProxy* filter);

  const QJsonObject& report() const { return this->Source.report(); }
  const std::vector<rbfmesh::jobs::NamedMotion>& motions() const { return this->Design.motions; }
  double value(const rbfmesh::jobs::NamedMotion& motion) const;
  bool isDragging() const { return this->BeforeDrag.has_value(); }
  /// Null if none has been found.
  const Range* range(const std::string& name) const;
  /// Whether it has been found with the other values as they are.
  bool isRangeCurrent(const std::string& name) const;

  /// It gets a number after its name, if another has that.
  void add(rbfmesh::jobs::NamedMotion motion, std::optional<double> value = {});
  void remove(const std::string& name);
  /// False if the name is empty or taken.
  bool rename(const std::string& name, const std::string& to);
  void setValue(const std::string& name, double value);
  /// A step of a drag, from the last mesh. setValue() ends it.
  void drag(const std::string& name, double value);
  /// Makes its first Apply, if that is still to come.
  void start();
  /// Takes a file's text, so that a state holds the whole design.
  void open(const QString& file);
  /// Of all the motions, or of those that have none. Returns why not, or nothing.
  QString findRanges(bool all);

 Q_SIGNALS:
  void changed();

 private Q_SLOTS:
  void read();

 private:
  QString othersThan(const std::string& name) const;
  void setFlag(const char* property, bool on);
  void writeValues();
  void commit(const QString& label, bool withText);
  void run();

  vtkSMProxy* Filter;
  pqRBFMeshReportSource Source;
  rbfmesh::jobs::Design Design;  // with the values of the property Values
  std::map<std::string, double> Rest;
  std::map<std::string, Range> Ranges;
  std::optional<QStringList> BeforeDrag;
  bool IsWriting = false;
};

#endif
