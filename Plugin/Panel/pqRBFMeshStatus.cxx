#include "pqRBFMeshStatus.h"

#include "pqRBFMeshReportText.h"

namespace {

constexpr const char *kGreen = "#1e7a3c", *kRed = "#b3202c", *kGrey = "#6b7078";

}  // namespace

pqRBFMeshStatus::pqRBFMeshStatus(QWidget* panel)
    : QObject(panel), Verdict(new QLabel(panel)), Notes(new QLabel(panel)) {
  this->Verdict->setObjectName("Verdict");
  this->Notes->setObjectName("Notes");
  for (QLabel* label : {this->Verdict, this->Notes}) {
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
  }
  this->Notes->setTextInteractionFlags(Qt::TextSelectableByMouse);
}

void pqRBFMeshStatus::showReport(const QJsonObject& report) const {
  const QString status = report["status"].toString();
  const bool isBad = QStringList{"Inverted", "Overlapping", "Missed", "Error"}.contains(status);
  this->display(pqRBFMeshReportText::verdict(report),
                status == "Valid" ? kGreen
                : isBad           ? kRed
                                  : kGrey,
                pqRBFMeshReportText::notes(report));
}

void pqRBFMeshStatus::showAdvice(const QString& advice) const { this->display(advice, kGrey, {}); }

void pqRBFMeshStatus::showFault(const QString& cause) const {
  this->display(tr("Error: see below"), kRed, cause);
}

void pqRBFMeshStatus::showNotes(const QString& notes) const {
  this->Notes->setText(notes);
  this->Notes->setHidden(notes.isEmpty());
}

void pqRBFMeshStatus::display(const QString& words, const char* colour,
                              const QString& notes) const {
  this->Verdict->setText(words);
  this->Verdict->setStyleSheet(
      QString("QLabel { color: white; background: %1; font-weight: bold; padding: 3px }")
          .arg(colour));
  this->showNotes(notes);
}
