"""FreeCAD runs this file when its window opens."""

from truespin_freecad.gui.workbench import register

register()
