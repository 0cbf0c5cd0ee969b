"""Runs inside the GUI: works the real mouse through the X server, as a hand does.

Qt takes up the events only after a call has returned, so the playback pauses after each.
"""

import subprocess

import numpy as np
from paraview import simple

WINDOW_SIZE = 1280, 800
IN_THE_VIEW = np.array([640, 450])
CORNER = np.zeros(2)  # the lower left of the render view, on the screen
RUNNING = []


def xdotool(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)


def size_window():
    xdotool("search", "--onlyvisible", "--name", "^ParaView", "windowmove", 0, 0, "windowsize",
            *WINDOW_SIZE)


def enter_view(aside=0):
    xdotool("mousemove", *(IN_THE_VIEW + aside))


def locate_view():
    """From where the view saw the pointer after enter_view()."""
    seen = simple.GetRenderViews()[0].GetInteractor().GetEventPosition()
    CORNER[:] = IN_THE_VIEW - np.multiply(seen, [1, -1])


def go(point, pixels=(0, 0)):
    """To a point of the scene, and then some pixels to the right and up."""
    renderer = simple.GetRenderViews()[0].GetRenderer()
    renderer.SetWorldPoint(*point, 1)
    renderer.WorldToDisplay()
    place = CORNER + np.add(renderer.GetDisplayPoint()[:2], pixels) * [1, -1]
    xdotool("mousemove", *np.round(place).astype(int))


def drag_slowly():
    """Upwards by 20 pixels, from another process, so that Qt sees each step."""
    steps = "sleep 0.2 mousemove_relative -- 0 -10 " * 2
    words = f"sleep 1.5 mousedown 1 {steps} mouseup 1".split()
    RUNNING.append(subprocess.Popen(["xdotool", *words]))


def keep_clicking_stop():
    """Clicks along the status bar, where the button appears, from another process."""
    row = " ".join(f"mousemove {x} {WINDOW_SIZE[1] - 14} click 1" for x in range(300, 600, 20))
    RUNNING.append(subprocess.Popen(["xdotool", *(f"sleep 1 {row} " * 60).split()]))


def rest():
    for process in RUNNING:
        process.terminate()
        process.wait()
