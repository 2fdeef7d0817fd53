"""What holds for every algorithm, the ready-made models included."""

import importlib
import inspect
import os
import pkgutil
import sys
import time
from dataclasses import is_dataclass
from pathlib import Path
from unittest.mock import Mock

import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter
from qgis.gui import QgsBrowserGuiModel
from qgis.PyQt.QtCore import QEvent

import crownwise.core
from crownwise.algorithms.evaluation import sampledata
from crownwise.algorithms.evaluation.samples import counting

PUBLIC_FACE = Path(__file__).parents[1] / "public_face.txt"
INTERNAL = {"estimation", "geometry", "network", "raster", "runtime", "terrain", "trees"}
TRAINED = {
    "INPUT": "counting/rgb.tif",
    "TRAINING": "counting/training.gpkg",
    "CLASS_FIELD": "class",
    "TARGET_CLASS": "tree",
}
MEASURED = {"FIELD_PLOTS": "area/plots.csv", "FIELD": "vol_m3_ha"}
# Each algorithm with its required inputs and no others. Files are samples, or `small` makes them.
CASES = {
    "mapcrowns": {"INPUT": "rgb.tif"},
    "teachcrowns": {"INPUT": "rgb.tif", "CROWNS": "crowns/truth.gpkg"},
    "classifycrowns": {
        "INPUT": "classes/crowns.gpkg",
        "IMAGE": "classes/image.tif",
        "SAMPLES": "classes/crowns.gpkg",
        "CLASS_FIELD": "truth",
    },
    "delineateisols": {"INPUT": "rgb.tif"},
    "mergeisols": {"INPUT": "isols.gpkg"},
    "counttrees": TRAINED,
    "classifypixels": TRAINED,
    "clusterpixels": {"INPUT": "classes.tif"},
    "classifyclusters": {"INPUT": "clusters.gpkg"},
    "canopyheight": {"INPUT": "lidar/points.las"},
    "presumedtrees": {"INPUT": "chm.tif"},
    "pointclusters": {"INPUT": "trees.gpkg"},
    "heightclusters": {"INPUT": "chm.tif"},
    "inventory": {"INPUT": "trees.gpkg"},
    "areamodel": {"INPUT": "area/chm.tif", **MEASURED},
    "comparecrowns": {"BEFORE": "rgb.tif", "AFTER": "change/later_rgb.tif"},
    "polsarsegment": {"INPUT": "T11.tif"},
    "polsarcluster": {"INPUT": "T11.tif"},
    "polsarcut": {"INPUT": "hierarchy.tif"},
    "assess": {"INPUT": "isols.gpkg", "REFERENCE": "crowns/truth.gpkg"},
    "sampledata": {},
    "crowncandidates": {"INPUT": "rgb.tif"},
    "zonecounts": {**TRAINED, "ZONES": "counting/zones.gpkg"},
    "cloudclusters": {"INPUT": "lidar/points.las"},
    "cloudareamodel": {"INPUT": "area/tiles", **MEASURED},
    "cloudinventory": {"INPUT": "lidar/points.las"},
}
QUICKER = {"CROWN_DIAMETER": 4, "SIMULATIONS": 19, "HEIGHT_CLASS": 1}
each_algorithm = pytest.mark.parametrize("name", CASES)


def created(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"crownwise:{name}")


def inputs_of(algorithm):
    return [each for each in algorithm.parameterDefinitions() if not each.isDestination()]


def is_required(parameter):
    return not parameter.flags() & Parameter.Flag.FlagOptional and parameter.defaultValue() is None


@pytest.fixture(scope="module")
def small(samples, tmp_path_factory):
    """The parameters of each case, on corners of the samples."""
    import processing

    folder = tmp_path_factory.mktemp("small")
    corners = {samples / "crowns/rgb.tif": 150, samples / "lidar/chm.tif": 200}
    for path, side in {**corners, **dict.fromkeys(samples.glob("polsar/T3/*.tif"), 20)}.items():
        gdal.Translate(str(folder / path.name), str(path), srcWin=[0, 0, side, side])

    def located(value):
        if "/" in value:
            return str(samples / value)
        return str(folder / value) if "." in value else value

    def parameters(name):
        quicker = {k: v for k, v in QUICKER.items() if created(name).parameterDefinition(k)}
        return {**quicker, **{key: located(value) for key, value in CASES[name].items()}}

    for name, output, file in (
        ("delineateisols", "OUTPUT", "isols.gpkg"),
        ("classifypixels", "OUTPUT", "classes.tif"),
        ("clusterpixels", "OUTPUT", "clusters.gpkg"),
        ("presumedtrees", "OUTPUT", "trees.gpkg"),
        ("polsarcluster", "OUTPUT_HIERARCHY", "hierarchy.tif"),
    ):
        processing.run(f"crownwise:{name}", {**parameters(name), output: located(file)})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sampledata, "SCENES", [counting])
        yield parameters


def contents(output, value, context):
    """A layer's fields and number of features, a raster's size, or None for a plain file."""
    if output.type() in ("fileDestination", "folderDestination"):
        assert Path(value).stat().st_size
        return None
    layer = QgsProcessingUtils.mapLayerFromString(value, context)
    assert layer.isValid()
    if isinstance(layer, QgsVectorLayer):
        fields = [field for field in layer.fields() if field.name() != "fid"]
        return [field.name() for field in fields], layer.featureCount()
    return [], (layer.width(), layer.height(), layer.bandCount())


def run_as_step(name, values):
    """Run a model that hands every input on to the algorithm, and keeps every output."""
    algorithm, model = created(name), QgsProcessingModelAlgorithm("test")
    step = QgsProcessingModelChildAlgorithm(algorithm.id())
    step.setChildId("step")
    for given in inputs_of(algorithm):
        model.addModelParameter(given.clone(), QgsProcessingModelParameter(given.name()))
        source = QgsProcessingModelChildParameterSource.fromModelParameter(given.name())
        step.addParameterSources(given.name(), [source])
    outputs = {o.name().lower().replace(":", "_"): o for o in destinations(algorithm)}
    kept = {key: QgsProcessingModelOutput(key, key) for key in outputs}
    for key, output in outputs.items():
        kept[key].setChildOutputName(output.name())
    step.setModelOutputs(kept)
    model.addChildAlgorithm(step)
    model.updateDestinationParameters()
    temporary = {output.name(): QgsProcessing.TEMPORARY_OUTPUT for output in destinations(model)}
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    results, _ = model.run({**values, **temporary}, context, feedback, catchExceptions=False)
    results = {key.removeprefix("step:"): value for key, value in results.items()}  # In QGIS 3.22.
    return {o.name(): contents(o, results[key], context) for key, o in outputs.items()}


def destinations(algorithm):
    return algorithm.destinationParameterDefinitions()


@pytest.fixture(scope="module")
def as_step(small):
    done = {}
    return lambda name: done.get(name) or done.setdefault(name, run_as_step(name, small(name)))


@pytest.fixture
def dialogs(plugin, qgis_iface, qgis_new_project, monkeypatch):
    """Opens an algorithm's own dialog, or its batch dialog, and closes it afterwards."""
    from processing.gui.AlgorithmDialog import AlgorithmDialog
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    opened, browser = [], QgsBrowserGuiModel()
    monkeypatch.setattr(qgis_iface, "browserModel", lambda: browser, raising=False)
    batches = sys.modules[BatchAlgorithmDialog.__module__]
    # QGIS raises a TypeError as it lists a finished batch's reports, whoever wrote them.
    monkeypatch.setattr(batches, "resultsList", Mock())
    # If a batch fails, its task for the status bar never ends, and QGIS cannot exit.
    monkeypatch.setattr(batches, "QgsScopedProxyProgressTask", Mock(), raising=False)

    def open_dialog(name, batch=False):
        kind = BatchAlgorithmDialog if batch else AlgorithmDialog
        opened.append(kind(created(name), parent=qgis_iface.mainWindow()))
        opened[-1].show()
        return opened[-1]

    yield open_dialog
    for dialog in opened:
        dialog.close()
        # A field's wrapper owns the layer that it lists, and outlives its dialog. Left until
        # Python exits, it would close that layer after GDAL has gone, and crash.
        wrappers = dialog.mainWidget().wrappers
        for row in [wrappers.values()] if isinstance(wrappers, dict) else wrappers:
            for wrapper in filter(None, row):
                wrapper.deleteLater()
        dialog.deleteLater()
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QgsProject.instance().removeAllMapLayers()


def test_no_algorithm_lacks_a_case(plugin):
    assert {algorithm.name() for algorithm in plugin.provider.algorithms()} == set(CASES)


@each_algorithm
def test_has_help_an_icon_and_asks_for_little(plugin, name):
    algorithm = created(name)
    assert len(algorithm.shortHelpString()) > 150
    assert algorithm.displayName() and algorithm.group()
    assert not algorithm.icon().pixmap(16).isNull()
    assert Path(algorithm.svgIconPath()).is_file()
    assert all(each.description() for each in algorithm.parameterDefinitions())
    required = {each.name() for each in algorithm.parameterDefinitions() if is_required(each)}
    assert required <= set(CASES[name])


@each_algorithm
def test_the_dialog_opens_with_the_defaults(dialogs, small, name):
    dialog = dialogs(name)
    dialog.setParameters(small(name))
    shown = dialog.createProcessingParameters()
    for given in inputs_of(dialog.algorithm()):
        expected = small(name).get(given.name(), given.defaultValue())
        assert (shown[given.name()] or None) == (expected or None), given.name()


@each_algorithm
def test_a_batch_gives_in_files_what_a_model_step_gives_in_temporary_outputs(
    dialogs, small, as_step, name, tmp_path
):
    dialog = dialogs(name, batch=True)
    panel, files = dialog.mainWidget(), {}
    for key, value in small(name).items():
        wrapper = panel.wrappers[0][panel.parameter_to_column[key]]
        wrapper.setParameterValue(value, panel.processing_context)
    for number, output in enumerate(destinations(dialog.algorithm())):
        suffix = "" if output.type() == "folderDestination" else f".{output.defaultFileExtension()}"
        files[output] = str(tmp_path / f"résultat {number}{suffix}")
        cell = panel.tblParameters.cellWidget(1, panel.parameter_to_column[output.name()])
        cell.setValue(files[output])
    dialog.runAlgorithm()
    deadline = time.monotonic() + 120
    while dialog.cancelButton().isEnabled():  # Later versions of QGIS run it in the background.
        assert time.monotonic() < deadline
        QgsApplication.processEvents()
        time.sleep(0.01)
    context = QgsProcessingContext()
    assert {o.name(): contents(o, file, context) for o, file in files.items()} == as_step(name)


def public_face(as_step):
    face = {}
    for name in CASES:
        algorithm = created(name)
        face[f"{name} inputs"] = [f"{p.name()} {p.type()}" for p in inputs_of(algorithm)]
        face[f"{name} outputs"] = [output.name() for output in algorithm.outputDefinitions()]
        for given in inputs_of(algorithm):
            if given.type() == "enum":
                options = enumerate(given.options())
                face[f"{name} {given.name()}"] = [f"{n} {option}" for n, option in options]
        for output, found in as_step(name).items():
            if found and found[0]:
                face[f"{name} {output}"] = found[0]
    packages = [each.name for each in pkgutil.iter_modules(crownwise.core.__path__) if each.ispkg]
    for package in ["core", *(f"core.{name}" for name in packages if name not in INTERNAL)]:
        module = importlib.import_module(f"crownwise.{package}")
        face[package] = module.__all__
        for name in module.__all__:
            if taken := arguments(getattr(module, name)):
                face[f"{package}.{name}()"] = taken
    return face


def arguments(public):
    """A function's or a record's arguments, each with its place, and with = if it is optional."""
    if not (inspect.isfunction(public) or is_dataclass(public) or hasattr(public, "_fields")):
        return []
    return [
        f"{'*' if each.kind is each.KEYWORD_ONLY else place} {each.name}"
        + "=" * (each.default is not each.empty)
        for place, each in enumerate(inspect.signature(public).parameters.values())
    ]


def test_the_public_face_only_grows(as_step):
    lines = (line.split(": ", 1) for line in PUBLIC_FACE.read_text("utf-8").splitlines())
    pinned, face = {key: items.split(" | ") for key, items in lines}, public_face(as_step)

    def lacking(first, second):
        return [(key, x) for key in first for x in first[key] if x not in second.get(key, ())]

    assert not lacking(pinned, face), "users' models and scripts depend on these"
    added = [x for key, x in lacking(face, pinned) if key.endswith("()") and key in pinned]
    assert all(argument.endswith("=") for argument in added), "a new argument needs a default"
    for key, item in lacking(face, pinned):
        if key.endswith(" inputs") and key in pinned:
            algorithm = created(key.split()[0])
            new = algorithm.parameterDefinition(item.split()[0])
            assert new.flags() & Parameter.Flag.FlagOptional, "saved models lack it: p.added_later"
    if os.environ.get("CROWNWISE_PIN"):
        text = "".join(f"{key}: {' | '.join(items)}\n" for key, items in face.items())
        PUBLIC_FACE.write_text(text, "utf-8")
    else:
        assert not lacking(face, pinned), "to promise these too, run: make pin"
    assert all(len(field) <= 10 for k in face if " OUTPUT" in k for field in face[k])


def test_the_published_defaults(plugin):
    for name, parameter, value in (
        ("mergeisols", "SIGNIFICANCE", 25),
        ("mergeisols", "MIN_ISOLS", 7),
        ("polsarcluster", "NEIGHBORS", 25),
        ("assess", "IOU", 0.4),
    ):
        assert created(name).parameterDefinition(parameter).defaultValue() == value
