#include "pqRBFMeshClickCatcher.h"

#include <QGuiApplication>
#include <QWidget>

#ifdef RBFMESH_HAS_XCB

#include <xcb/xcb.h>

#include <cstdlib>

bool pqRBFMeshClickCatcher::isAvailable() { return QGuiApplication::platformName() == "xcb"; }

pqRBFMeshClickCatcher::pqRBFMeshClickCatcher(QWidget* widget)
    : Connection(xcb_connect(nullptr, nullptr)) {
  // A connection that has failed ignores every request.
  const double ratio = widget->devicePixelRatioF();
  const QRect area(widget->mapTo(widget->window(), QPoint()) * ratio, widget->size() * ratio);
  const xcb_window_t window = xcb_generate_id(this->Connection);
  const std::uint32_t events = XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE;
  xcb_create_window(this->Connection, 0, window, widget->window()->winId(), area.x(), area.y(),
                    area.width(), area.height(), 0, XCB_WINDOW_CLASS_INPUT_ONLY,
                    XCB_COPY_FROM_PARENT, XCB_CW_EVENT_MASK, &events);
  xcb_map_window(this->Connection, window);
  xcb_flush(this->Connection);
}

// The server destroys the window with the connection.
pqRBFMeshClickCatcher::~pqRBFMeshClickCatcher() { xcb_disconnect(this->Connection); }

bool pqRBFMeshClickCatcher::wasClicked() {
  bool clicked = false;
  while (xcb_generic_event_t* event = xcb_poll_for_event(this->Connection)) {
    clicked = clicked ||
              (event->response_type == XCB_BUTTON_PRESS &&
               reinterpret_cast<xcb_button_press_event_t*>(event)->detail == XCB_BUTTON_INDEX_1);
    std::free(event);
  }
  return clicked;
}

#else

bool pqRBFMeshClickCatcher::isAvailable() { return false; }
pqRBFMeshClickCatcher::pqRBFMeshClickCatcher(QWidget*) {}
pqRBFMeshClickCatcher::~pqRBFMeshClickCatcher() = default;
bool pqRBFMeshClickCatcher::wasClicked() { return this->Connection != nullptr; }

#endif
