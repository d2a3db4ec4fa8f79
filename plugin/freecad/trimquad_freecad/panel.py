"""The task panel."""
import os
import time
from typing import Any, Callable, List, Optional

import FreeCAD
import FreeCADGui

try:
    from PySide import QtCore, QtGui, QtWidgets
except ImportError:  # FreeCAD 0.20's stand-in for PySide has no QtWidgets
    from PySide2 import QtCore, QtGui, QtWidgets

from . import details, program, tables
from .document import mark, write_spreadsheet
from .measurement import EXPORT_FORMATS, Measurement, Row, exporting, measuring
from .program import Error, MissingProgram, Work

Qt = QtCore.Qt
SLICE_SECONDS = 0.02
MOST_VISIBLE_ROWS = 7
SUGGESTED_DENSITIES = ["", "steel", "stainless steel", "aluminium", "brass", "titanium", "abs", "pla", "1000 kg/m3"]


class Runner(QtWidgets.QWidget):
    """A progress bar with Cancel, which does its work in slices between the window's events."""

    def __init__(self, on_error: Callable[[Exception], None], on_cancel: Callable[[], None]) -> None:
        super().__init__()
        self.work: Optional[Work[Any]] = None
        self.on_error, self.on_cancel = on_error, on_cancel
        self.label, self.bar = QtWidgets.QLabel(), QtWidgets.QProgressBar()
        self.cancel_button = _button("Cancel", "Stop the computation", self._cancel)
        self.setLayout(_side_by_side(self.label, self.bar, self.cancel_button))
        self.timer = QtCore.QTimer(self)
        self.timer.timeout.connect(self._step)
        self.hide()

    def start(self, work: "Work[Any]", on_result: Callable[[Any], None]) -> None:
        self.stop()
        self.work, self.on_result = work, on_result
        self.show()
        self.timer.start(0)

    def stop(self) -> None:
        self.timer.stop()
        self.hide()
        if self.work is not None:
            self.work.close()
        self.work = None

    def _step(self) -> None:
        deadline = time.monotonic() + SLICE_SECONDS
        try:
            while self.work is not None and time.monotonic() < deadline:
                progress = next(self.work)
                self.label.setText(progress.doing)
                self.bar.setMaximum(progress.total)
                self.bar.setValue(progress.done)
        except StopIteration as end:
            self.stop()
            self.on_result(end.value)
        except Exception as error:  # such as an object that was deleted meanwhile
            self.stop()
            self.on_error(error)

    def _cancel(self) -> None:
        self.stop()
        self.on_cancel()


class Panel:
    def __init__(self) -> None:
        self.measurement: Optional[Measurement] = None
        self.picks: List[Any] = []
        self.document = FreeCAD.ActiveDocument
        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle("Exact mass properties")
        self.form.setWindowIcon(QtGui.QIcon(os.path.join(os.path.dirname(__file__), "icon.svg")))
        self.runner = Runner(self._show_error, lambda: self._show_messages(details.message("note", "Cancelled.")))
        self.messages = _rich_label()
        self.locate_button = _button("Locate the program…", "Choose the trimquad program", self._locate)
        self.results = self._make_results()
        layout = QtWidgets.QVBoxLayout(self.form)
        layout.addLayout(self._make_inputs())
        for widget in (self.runner, self.messages, self.locate_button, self.results):
            layout.addWidget(widget)
        self.measure_selection()

    def _make_inputs(self) -> Any:
        self.density = QtWidgets.QComboBox()
        self.density.setEditable(True)
        self.density.addItems(SUGGESTED_DENSITIES)
        self.density.setInsertPolicy(QtWidgets.QComboBox.InsertPolicy.NoInsert)
        self.density.setSizePolicy(QtWidgets.QSizePolicy.Policy.Expanding, QtWidgets.QSizePolicy.Policy.Fixed)
        self.density.setToolTip("For objects that have no material: a density with its unit, or a material's name")
        self.density.lineEdit().setPlaceholderText("7850 kg/m3, or steel")
        self.density.setEditText(program.preferences().GetString("Density"))
        self.density.activated.connect(lambda _: self._density_entered())
        self.density.lineEdit().editingFinished.connect(self._density_entered)
        again = _button("Measure selection", "Measure what is selected now, or else all that is visible",
                        self.measure_selection)
        return _side_by_side(QtWidgets.QLabel("Density"), self.density, again)

    def _make_results(self) -> Any:
        self.list = QtWidgets.QTreeWidget()
        self.list.setColumnCount(3)
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideLeft)
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QtWidgets.QHeaderView.ResizeMode.Stretch)
        self.list.currentItemChanged.connect(lambda *_: self._show_details())
        self.details = _rich_label()
        self.mark_button = _button("Mark", "Mark the centre of mass and the principal axes in the 3D view", self._mark)
        self.copy_button = _button("Copy", "Copy all rows as a table", self._copy)
        self.sheet_button = _button("Spreadsheet", "Add a spreadsheet of all rows", self._write_spreadsheet)
        self.export_button = _button("Export…", "Save as CSV, JSON or URDF", self._export)
        results = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(results)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.list)
        layout.addLayout(_side_by_side(self.mark_button, self.copy_button, self.sheet_button, self.export_button))
        layout.addWidget(self.details)
        return results

    def measure_selection(self) -> None:
        # Unresolved, each pick is a top-level object and the whole path from there.
        self.picks = [(pick.Object, subname) for pick in FreeCADGui.Selection.getSelectionEx("", 0)
                      for subname in pick.SubElementNames or [""]]
        self.document = FreeCAD.ActiveDocument
        self._measure()

    def _density_entered(self) -> None:
        if self.density.currentText() != self.measured_density:
            self._measure()

    def _measure(self) -> None:
        self.measurement, self.measured_density = None, self.density.currentText()
        for widget in (self.messages, self.locate_button, self.results):
            widget.hide()
        self.runner.start(measuring(self.picks, self.measured_density), self._show_measurement)

    def _show_measurement(self, measurement: Measurement) -> None:
        program.preferences().SetString("Density", self.measured_density)
        self.list.clear()
        self.measurement = measurement
        self.rows = measurement.rows if len(measurement.rows) == 1 else [measurement.total, *measurement.rows]
        has_volume = measurement.total.quantities["volume"] is not None
        measure, power = ("volume", 3) if has_volume else ("area", 2)
        self.list.setHeaderLabels(["Object", f"{measure.title()} ({tables.unit(measurement, power)})",
                                   f"Mass ({tables.unit(measurement, mass=1)})"])
        self.list.addTopLevelItems([self._list_item(measurement, row, measure) for row in self.rows])
        shown = min(len(self.rows), MOST_VISIBLE_ROWS)
        self.list.setFixedHeight(shown * self.list.sizeHintForRow(0) + self.list.header().sizeHint().height()
                                 + 2 * self.list.frameWidth())
        self.list.setCurrentItem(self.list.topLevelItem(0))
        self._show_messages()
        self.results.show()

    @staticmethod
    def _list_item(measurement: Measurement, row: Row, measure: str) -> Any:
        is_total = row is measurement.total
        item = QtWidgets.QTreeWidgetItem([row.name + (" (partial)" if is_total and measurement.is_partial else ""),
                                          details.number(row.quantities[measure]),
                                          details.number((row.quantities["mass"] or {}).get("mass"))])
        for column in range(3):
            font = item.font(column)
            font.setBold(is_total)
            item.setFont(column, font)
            if column > 0:
                item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return item

    def _current_row(self) -> Row:
        return self.rows[max(0, self.list.currentIndex().row())]

    def _show_details(self) -> None:
        if self.measurement is not None:
            self.details.setText(details.details(self.measurement, self._current_row()))

    def _show_messages(self, last: str = "") -> None:
        messages = self.measurement.messages if self.measurement else []
        self.messages.setText("".join(details.message(*message) for message in messages) + last)
        self.messages.setVisible(bool(self.messages.text()))

    def _show_error(self, error: Exception) -> None:
        self._show_messages(details.message("error", str(error)))
        self.locate_button.setVisible(isinstance(error, MissingProgram))

    def _act(self, action: Callable[[Measurement], Any]) -> None:
        try:
            if self.measurement is not None:
                action(self.measurement)
        except (Error, ReferenceError) as error:  # the latter, if the document was closed
            self._show_error(error)

    def _mark(self) -> None:
        self._act(lambda measurement: mark(measurement, self._current_row(), self.document))

    def _copy(self) -> None:
        self._act(lambda measurement: QtWidgets.QApplication.clipboard().setText(tables.tab_separated(measurement)))

    def _write_spreadsheet(self) -> None:
        self._act(lambda measurement: write_spreadsheet(measurement, self.document).ViewObject.doubleClicked())

    def _export(self) -> None:
        kinds = {f"{extension.upper()} (*.{extension})": extension for extension in EXPORT_FORMATS}
        dialog = QtWidgets.QFileDialog(self.form, "Export mass properties", "", ";;".join(kinds))
        dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(EXPORT_FORMATS[0])
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kinds[kind]))
        dialog.fileSelected.connect(self._export_to)
        dialog.finished.connect(lambda _: dialog.deleteLater())
        dialog.open()

    def _export_to(self, file: str) -> None:
        def confirm(_: None) -> None:
            self._show_messages(details.message("note", f"Saved {file}"))

        self._act(lambda measurement: self.runner.start(exporting(measurement, file), confirm))

    def _locate(self) -> None:
        if file := QtWidgets.QFileDialog.getOpenFileName(self.form, "The trimquad program")[0]:
            program.preferences().SetString("Program", file)
            self._measure()

    # FreeCAD calls those below.

    def getStandardButtons(self) -> int:
        close = QtWidgets.QDialogButtonBox.StandardButton.Close
        # An enum in PySide 6, and a kind of integer in PySide 2.
        return int(getattr(close, "value", close))

    def isAllowedAlterDocument(self) -> bool:
        return True

    def isAllowedAlterSelection(self) -> bool:
        return True

    def isAllowedAlterView(self) -> bool:
        return True

    def reject(self) -> bool:
        global current
        self.runner.stop()
        # Losing the focus would otherwise start a measurement.
        self.density.lineEdit().blockSignals(True)
        current = None
        FreeCADGui.Control.closeDialog()
        return True


current: Optional[Panel] = None


def show() -> None:
    """Opens the panel, or measures the selection in the one that is open."""
    global current
    if not FreeCADGui.Control.activeDialog():
        current = Panel()
        FreeCADGui.Control.showDialog(current)
    elif current is not None:
        current.measure_selection()
    else:
        QtWidgets.QMessageBox.information(FreeCADGui.getMainWindow(), "Exact mass properties",
                                          "Close the task that is open, and run the macro again.")


def _button(text: str, tip: str, action: Callable[[], None]) -> Any:
    button = QtWidgets.QPushButton(text)
    button.setToolTip(tip)
    button.clicked.connect(lambda *_: action())
    return button


def _side_by_side(*widgets: Any) -> Any:
    layout = QtWidgets.QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def _rich_label() -> Any:
    label = QtWidgets.QLabel()
    label.setTextFormat(Qt.TextFormat.RichText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label
