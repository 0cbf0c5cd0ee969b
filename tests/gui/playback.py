"""Builds a ParaView playback script step by step, and plays it in the real GUI."""

import json
import os
import re
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np

from commands import CHECKED, PVPYTHON, InScratchFolder, attempt, run, with_plugin
from toolkit.solvers import loopback_only

HERE = Path(__file__).resolve().parent
WINDOW = "pqClientMainWindow"
DOCK = f"{WINDOW}/propertiesDock/propertiesPanel"
SCROLL = f"{DOCK}/scrollArea"
PANEL = f"{SCROLL}/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame"
ENTER = 0x01000004  # as Qt numbers keys
# The tops of the panels.
HEAD, REPORT, DESIGN, FIT = "rbfmesh_move", "rbfmesh_report", "rbfmesh_design", "rbfmesh_fit"


class Playback:
    """Widgets are named by their path below the active filter's panel."""

    def __init__(self, folder):
        self.folder, self.events = folder, xml.Element("pqevents")
        self.mouse("size_window()")

    def event(self, widget, command, arguments=""):
        xml.SubElement(self.events, "pqevent", object=widget, command=command,
                       arguments=str(arguments))

    def menu(self, path, action):
        self.event(f"{WINDOW}/menubar/{path}", "activate", action)

    def python(self, call, module="probes"):
        """Calls a function inside ParaView."""
        shell = f"{WINDOW}/pythonShellDock/pythonShell/consoleWidget"
        self.event(shell, "executeCommand", f"import {module}; {module}.{call}")

    def pause(self):
        self.event(WINDOW, "pause", 250)

    def mouse(self, *calls):
        for call in calls:
            self.python(call, "pointer")
            self.pause()

    def locate_view(self):
        self.pause()
        self.mouse("enter_view(aside=5)", "enter_view()", "locate_view()")

    def drag(self, first, last, start=(0, 0), end=(0, 0), key=None):
        """From one point of the scene to another, each with an offset in pixels."""
        down, up = (f"'keydown', {key!r}, ", f", 'keyup', {key!r}") if key else ("", "")
        self.mouse(f"go({first}, {start})", f"xdotool({down}'mousedown', 1)", f"go({last}, {end})",
                   f"xdotool('mouseup', 1{up})")

    def click(self, point, key=None, pixels=(0, 0)):
        down, up = (f"'keydown', {key!r}, ", f", 'keyup', {key!r}") if key else ("", "")
        self.mouse(f"go({point}, {pixels})", f"xdotool({down}'click', 1{up})")
        self.pause()

    def type(self, text):
        """On the real keyboard, into whatever has the focus, and then Enter."""
        self.mouse(f"xdotool('type', {text + chr(13)!r})")
        self.pause()

    def check_in_sight(self):
        """The panel is at its top, and hides nothing sideways."""
        self.pause()
        self.check_anywhere(f"{SCROLL}/qt_scrollarea_vcontainer/1QScrollBar0", value=0)
        self.check_anywhere(f"{SCROLL}/qt_scrollarea_hcontainer/1QScrollBar0", maximum=0)

    def open(self, path):
        self.menu("menu_File", "actionFileOpen")
        self.event(f"{WINDOW}/FileOpenDialog", "filesSelected", path)

    def edit(self, widget, command, value=""):
        self.event(f"{PANEL}/ProxyPanel/{widget}", command, value)

    def check(self, widget, **properties):
        self.check_anywhere(f"{PANEL}/ProxyPanel/{widget}", **properties)

    def check_anywhere(self, widget, **properties):
        for name, value in properties.items():
            text = str(value).lower() if isinstance(value, bool) else str(value)
            xml.SubElement(self.events, "pqcheck", object=widget, property=name, arguments=text)

    def apply(self):
        self.event(f"{DOCK}/Accept", "activate")

    def select(self, name):
        self.python(f"activate({name!r})")

    def create(self, name, second_input=None):
        """Applies a filter from the menu to the active source.

        `second_input` is the port's property and the index of its source in the dialog's tree.
        """
        self.event(f"{WINDOW}/menubar", "activate", "menuFilters")  # ParaView 6 fills it now
        self.menu("menuFilters/RBF Mesh", name)
        if second_input:
            dialog = f"{WINDOW}/SelectInputDialog"
            self.event(f"{dialog}/buttonFrame/{second_input[0]}", "set_boolean", "true")
            self.event(f"{dialog}/pipelineView", "currentChanged", second_input[1])
            self.screenshot(f"{name}-inputs")
            self.event(f"{dialog}/buttonBox/1QPushButton0", "activate")

    def save_state(self, name):
        self.menu("menu_File", "actionFileSaveServerState")
        self.event(f"{WINDOW}/FileSaveServerStateDialog", "filesSelected", self.folder / name)

    def delete_all(self):
        self.menu("menu_Edit", "actionDelete_All")
        self.event(f"{WINDOW}/1QMessageBox0/qt_msgbox_buttonbox/1QPushButton0", "activate")

    def load_state(self, name):
        """Starts afresh from a state file."""
        self.delete_all()
        self.menu("menu_File", "actionFileLoadServerState")
        self.event(f"{WINDOW}/FileLoadServerStateDialog", "filesSelected", self.folder / name)
        self.event("LoadStateOptionsDialog/widget/OKButton", "activate")

    def screenshot(self, name, scrolled=False):
        """Saves NAME.png in the folder $RBFMESH_SCREENSHOTS, if that is set."""
        if folder := os.environ.get("RBFMESH_SCREENSHOTS"):
            if scrolled:
                self.event(f"{SCROLL}/qt_scrollarea_vcontainer/1QScrollBar0", "set_int", 560)
            self.event(WINDOW, "pause", 500)
            self.python(f"screenshot({str(Path(folder, name))!r})")

    def play(self, on_server=False):
        """Plays the script. Returns what the probes recorded, and the errors that were logged."""
        script = self.folder / "playback.xml"
        xml.ElementTree(self.events).write(script, encoding="utf-8")
        environment = with_plugin() | {"PQOBJECTNAMING_MATCH_LIMIT": 3, "PV_DEBUG_TEST": 1}
        environment |= dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"], self.folder)
        environment["PYTHONPATH"] += f":{HERE}:{HERE.parent}/scripts:{HERE.parent}/pvpython"
        start = [*loopback_only(), CHECKED, HERE / "with_server"] if on_server else [CHECKED]
        # A step that fails inside a dialog leaves the dialog waiting, hence the time limit.
        limit = ["timeout", "-s", "KILL", os.environ.get("RBFMESH_GUI_SECONDS", 400)]
        log = attempt(*start, *limit, "paraview", "--dr", "--no-mpi", f"--test-script={script}",
                      "--exit", cwd=self.folder, **environment).stdout
        if not re.search(r"Success = +true", log) or re.search("Traceback|FATL|critical", log):
            raise AssertionError(log[-2500:])
        notes = self.folder / "records.json"
        records = json.loads(notes.read_text()) if notes.exists() else {}
        return records, re.findall(r"(?:ERR\| |WARN\| (?!vtkRBFMesh))(.*)", log)


class GuiTest(InScratchFolder):
    on_server = False

    def setUp(self):
        super().setUp()
        self.gui = Playback(self.folder)

    def play(self):
        records, errors = self.gui.play(on_server=self.on_server)
        self.assertEqual(errors, [])
        return records

    def replay(self, trace, then=""):
        """Runs a trace in pvpython, with some more lines. Returns what they print."""
        script = self.folder / trace
        script.write_text(script.read_text() + then)
        environment = with_plugin()
        environment["PYTHONPATH"] += f":{os.environ['PYTHONPATH']}"
        return run(*PVPYTHON, script, **environment)

    def near(self, actual, expected, tolerance=0.03):
        """By default, to a pixel on the ring."""
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)
