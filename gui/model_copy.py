"""An entry in the toolbox's context menu that opens a ready-made model for editing."""

from __future__ import annotations

from processing.gui.ContextAction import ContextAction
from processing.gui.ProviderActions import ProviderContextMenuActions
from processing.modeler.ModelerDialog import ModelerDialog
from qgis.core import QgsApplication

from ..algorithms.models import Model
from ..core.runtime.text import tr


class OpenModelCopy(ContextAction):
    def __init__(self) -> None:
        super().__init__()
        self.name = tr("Open a Copy in the Modeler…")

    def install(self) -> None:
        ProviderContextMenuActions.registerProviderContextMenuActions([self])

    def uninstall(self) -> None:
        ProviderContextMenuActions.deregisterProviderContextMenuActions([self])

    def isEnabled(self) -> bool:
        return isinstance(self.itemData, Model)

    def execute(self) -> None:
        dialog = ModelerDialog.create(self.itemData.editable_copy())
        if saved_models := QgsApplication.processingRegistry().providerById("model"):
            # Newer versions of QGIS have no signal of this name for a saved model.
            getattr(dialog, "update_model", dialog.destroyed).connect(
                saved_models.refreshAlgorithms
            )
        dialog.show()
        dialog.activate()
