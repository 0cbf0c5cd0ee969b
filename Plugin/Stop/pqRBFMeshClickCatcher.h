#ifndef pqRBFMeshClickCatcher_h
#define pqRBFMeshClickCatcher_h

class QWidget;
struct xcb_connection_t;

/// Hears clicks on a widget while Qt's event loop is not running.
///
/// Running the loop inside a filter would also run ParaView's timers and queued slots, which update
/// the pipeline again. So this lays an invisible window over the widget, on a connection of its own
/// to the X server, and no Qt event is touched. It needs X11 or XWayland.
class pqRBFMeshClickCatcher {
 public:
  explicit pqRBFMeshClickCatcher(QWidget* widget);
  ~pqRBFMeshClickCatcher();
  pqRBFMeshClickCatcher(const pqRBFMeshClickCatcher&) = delete;
  pqRBFMeshClickCatcher& operator=(const pqRBFMeshClickCatcher&) = delete;

  static bool isAvailable();
  /// Whether the left button was pressed since the last call. It does not wait.
  bool wasClicked();

 private:
  xcb_connection_t* Connection = nullptr;
};

#endif
