"""Runs in FreeCAD's window: presses the panel's buttons, and records what it says."""

import json
import os
import traceback
from pathlib import Path

import eccentric_wheel as wheel
import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

WINDOW = FreeCADGui.getMainWindow()
seen = {"opened": []}


class Browser(QtCore.QObject):
    @QtCore.Slot(QtCore.QUrl)
    def show(self, url):
        seen["opened"].append(Path(url.toLocalFile()).read_text(encoding="utf-8")[:15])


def pause(seconds=0.05):
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec_()


def widget(name):
    return next((each for each in WINDOW.findChildren(QtGui.QWidget, name) if each.isVisible()), None)


def press(name):
    widget(name).click()
    pause()


def said():
    box = widget("balance").parent().parent()
    return [each.text() for each in box.findChildren(QtGui.QLabel) if each.isVisible()]


def balance():
    """The result is how often the window answered while the command ran."""
    press("balance")
    answers = 0
    while widget("cancel"):
        pause()
        answers += 1
    return answers


def screenshot(name):
    pause(0.4)
    WINDOW.screen().grabWindow(0).save(f"{name}.png")


def use_the_panel():
    WINDOW.setGeometry(0, 0, 1400, 1000)
    for name in ("Python console", "Report view"):
        WINDOW.findChild(QtGui.QDockWidget, name).hide()
    document = wheel.placed(wheel.design_body, "Wheel")
    prefix = f"Wheel.{document.Wheel.Tip.Name}."

    def select(*which):
        FreeCADGui.Selection.addSelection(
            document.Name, "Assembly", prefix + wheel.element(document.Wheel, *which)
        )

    FreeCADGui.activateWorkbench("TruespinWorkbench")
    FreeCADGui.ActiveDocument.ActiveView.viewRear()
    select("Face", 10)
    FreeCADGui.runCommand("Truespin_Balance")
    pause()
    FreeCADGui.SendMsgToActiveView("ViewFit")
    FreeCADGui.ActiveDocument.ActiveView.zoomOut()
    screenshot("opened")
    select("Edge", 60, 0)
    select("Edge", 60, 30)
    press("add planes")
    seen["picked"] = [widget(f"planes {index} at").placeholderText() for index in (0, 1)]
    materials = widget("material 0")
    seen["materials"] = [materials.itemText(index) for index in range(materials.count())]
    materials.setCurrentText("aluminium")

    widget("speed").setText("3000")
    balance()
    seen["refused"] = said()
    screenshot("refused")
    widget("speed").setText("3000 rpm")
    press("balance")
    press("cancel")
    seen["cancelled"] = [said(), document.getObject("Truespin") is None]

    for index in (0, 1):
        widget(f"method {index}").setCurrentText("Drill along the axis")
        pause()
        widget(f"planes {index} diameter").setText("10 mm")
    widget("grade").setCurrentText("G6.3")
    seen["answers"] = balance()
    seen["verdict"] = said()
    screenshot("balanced")
    browser = Browser()
    QtGui.QDesktopServices.setUrlHandler("file", browser, "show")
    press("report")

    seen["before"] = wheel.unbalance(document.Wheel)
    press("drill")
    seen["after"] = wheel.unbalance(document.Wheel)
    screenshot("drilled")
    FreeCADGui.runCommand("Std_Undo")
    pause()
    seen["shown"] = [each.Name for each in document.Wheel.Group if each.ViewObject.Visibility]
    seen["undone"] = wheel.unbalance(document.Wheel)

    widget("speed").setText("1500 rpm")
    close = next(each for each in WINDOW.findChildren(QtGui.QDialogButtonBox) if each.isVisible())
    close.button(QtGui.QDialogButtonBox.Close).click()
    pause()
    seen["transparency"] = document.Wheel.ViewObject.Transparency
    FreeCADGui.runCommand("Truespin_Balance")
    pause()
    seen["reopened"] = [widget("speed").text(), widget("material 0").currentText()]
    press("balance")
    FreeCAD.closeDocument(document.Name)
    pause(0.3)
    seen["panel outlives document"] = bool(FreeCADGui.Control.activeDialog())


def main():
    try:
        use_the_panel()
        Path("recorded.json").write_text(json.dumps(seen))
    except Exception:
        os.write(2, traceback.format_exc().encode())
    for view in WINDOW.findChildren(QtGui.QTextEdit, "Report view"):
        os.write(2, view.toPlainText().encode())
    os._exit(0)


QtCore.QTimer.singleShot(0, main)
