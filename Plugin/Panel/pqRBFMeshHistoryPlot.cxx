#include "pqRBFMeshHistoryPlot.h"

#include <QJsonArray>
#include <QPainter>
#include <algorithm>
#include <vector>

namespace {

constexpr int kGap = 10;  // pixels between the two plots, so that their labels stay apart

}  // namespace

pqRBFMeshHistoryPlot::pqRBFMeshHistoryPlot(QWidget* parent) : QWidget(parent) {
  QFont small = this->font();
  small.setPointSizeF(0.85 * QFontInfo(small).pointSizeF());
  this->setFont(small);
  this->setFixedHeight(8 * this->fontMetrics().height() + kGap);
  this->setToolTip(
      tr("Quality by iteration. The dashed line marks the result, and the dot the "
         "iterate shown. Red marks are iterates with inverted cells."));
}

void pqRBFMeshHistoryPlot::setReport(const QJsonObject& report) {
  this->Report = report;
  this->Last = report["history"].toArray().size() - 1;
  this->update();
}

double pqRBFMeshHistoryPlot::xOf(int iteration, const QRectF& frame) const {
  return frame.left() + 5 + (frame.width() - 10) * iteration / std::max(this->Last, 1);
}

void pqRBFMeshHistoryPlot::paintEvent(QPaintEvent*) {
  if (this->Last < 0) return;
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  const double left = this->fontMetrics().horizontalAdvance("-0.0000 ");
  const QRectF frame(left, 0, this->width() - left, this->height() - this->fontMetrics().height());
  const double half = (frame.height() + kGap) / 2;
  this->paintSeries(painter, frame.adjusted(0, 0, 0, -half), "mean_quality", tr("mean"));
  this->paintSeries(painter, frame.adjusted(0, half, 0, 0), "min_quality", tr("worst"));
  this->paintAxis(painter, frame);
}

void pqRBFMeshHistoryPlot::paintSeries(QPainter& painter, const QRectF& frame, const QString& key,
                                       const QString& name) const {
  const QJsonArray history = this->Report["history"].toArray();
  std::vector<double> values;
  for (const QJsonValue row : history) values.push_back(row[key].toDouble());
  // Differences too small for the labels to show are drawn as none.
  const double low = *std::min_element(values.begin(), values.end());
  const double high = std::max(*std::max_element(values.begin(), values.end()), low + 1e-4);

  painter.fillRect(frame, this->palette().base());
  painter.setPen(this->palette().text().color());
  const QRectF margin(0, frame.top(), frame.left() - 3, frame.height());
  painter.drawText(margin, Qt::AlignRight | Qt::AlignTop, QString::number(high, 'f', 4));
  painter.drawText(margin, Qt::AlignRight | Qt::AlignVCenter, name);
  painter.drawText(margin, Qt::AlignRight | Qt::AlignBottom, QString::number(low, 'f', 4));

  QPolygonF line;
  for (int k = 0; k <= this->Last; ++k) {
    const double share = (values[k] - low) / (high - low);
    line << QPointF(this->xOf(k, frame), frame.bottom() - 5 - (frame.height() - 10) * share);
  }
  const QColor blue(49, 104, 180), red(200, 30, 40);
  painter.setPen(QPen(blue, 1.5));
  painter.drawPolyline(line);
  painter.setPen(Qt::NoPen);
  for (int k = 0; k <= this->Last; ++k) {
    const double radius = k == this->Report["shown_iteration"].toInt() ? 4 : 1.7;
    painter.setBrush(history[k]["inverted_cells"].toDouble() > 0 ? red : blue);
    painter.drawEllipse(line[k], radius, radius);
  }
}

void pqRBFMeshHistoryPlot::paintAxis(QPainter& painter, const QRectF& frame) const {
  const int best = this->Report["best_iteration"].toInt();
  const double x = this->xOf(best, frame);
  painter.setPen(QPen(this->palette().text().color(), 1, Qt::DashLine));
  painter.drawLine(QPointF(x, frame.top()), QPointF(x, frame.bottom()));

  const QString result = tr("result: %1").arg(best);
  const QRectF axis(frame.left(), frame.bottom(), frame.width(), this->fontMetrics().height());
  QRectF label(0, axis.top(), this->fontMetrics().horizontalAdvance(result) + 2, axis.height());
  label.moveLeft(
      std::max(axis.left(), std::min(x - label.width() / 2, axis.right() - label.width())));
  painter.drawText(label, Qt::AlignCenter, result);
  const double room = this->fontMetrics().horizontalAdvance("0000");
  if (label.left() > axis.left() + room) painter.drawText(axis, Qt::AlignLeft, " 0");
  if (label.right() < axis.right() - room) {
    painter.drawText(axis, Qt::AlignRight, QString::number(this->Last));
  }
}
