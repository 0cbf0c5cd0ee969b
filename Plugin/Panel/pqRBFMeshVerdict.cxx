#include "pqRBFMeshVerdict.h"

#include "pqRBFMeshReportText.h"

pqRBFMeshVerdict::pqRBFMeshVerdict(QWidget* parent) : QLabel(parent) {
  this->setTextFormat(Qt::PlainText);
  this->setWordWrap(true);
}

void pqRBFMeshVerdict::showReport(const QJsonObject& report) {
  const QString status = report["status"].toString(), words = pqRBFMeshReportText::verdict(report);
  if (status == "Valid") {
    this->display(words, "#1e7a3c");
  } else if (status == "Inverted" || status == "Overlapping" || status == "Missed" ||
             status == "Error") {
    this->showFault(words);
  } else {
    this->showAdvice(words);
  }
}

void pqRBFMeshVerdict::showAdvice(const QString& advice) { this->display(advice, "#6b7078"); }

void pqRBFMeshVerdict::showFault(const QString& fault) { this->display(fault, "#b3202c"); }

void pqRBFMeshVerdict::display(const QString& words, const char* colour) {
  this->setText(words);
  this->setStyleSheet(
      QString("QLabel { color: white; background: %1; font-weight: bold; padding: 3px }")
          .arg(colour));
}
