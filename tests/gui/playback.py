"""Builds a ParaView playback script step by step, and plays it in the real GUI."""

import json
import os
import re
import xml.etree.ElementTree as xml
from pathlib import Path

from commands import CHECKED, attempt, loopback_only, with_plugin

HERE = Path(__file__).resolve().parent
WINDOW = "pqClientMainWindow"
DOCK = f"{WINDOW}/propertiesDock/propertiesPanel"
PANEL = f"{DOCK}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame"


class Playback:
    """Widgets are named by their path below the active filter's panel."""

    def __init__(self, folder):
        self.folder, self.events = folder, xml.Element("pqevents")
        if "RBFMESH_SCREENSHOTS" in os.environ:
            self.python("make_window_tall()")

    def event(self, widget, command, arguments=""):
        xml.SubElement(self.events, "pqevent", object=widget, command=command,
                       arguments=str(arguments))

    def menu(self, path, action):
        self.event(f"{WINDOW}/menubar/{path}", "activate", action)

    def python(self, call):
        """Calls a function of probes.py inside ParaView."""
        shell = f"{WINDOW}/pythonShellDock/pythonShell/consoleWidget"
        self.event(shell, "executeCommand", f"import probes; probes.{call}")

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
                bar = f"{DOCK}/scrollArea/qt_scrollarea_vcontainer/1QScrollBar0"
                self.event(bar, "set_int", 560)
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
        records = json.loads((self.folder / "records.json").read_text())
        return records, re.findall(r"ERR\| (.*)", log)
