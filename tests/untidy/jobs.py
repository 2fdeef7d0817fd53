"""Every algorithm as one or more jobs on the site, so that each of its inputs is used."""

import pytest
from qgis.core import QgsApplication, QgsProcessingException
from untidy.outcome import Outcome
from untidy.site import clean_inputs

SAMPLES = {"TRAINING": "@samples", "CLASS_FIELD": "kind", "TARGET_CLASS": "tree"}
STANDS = {"STANDS": "@stands", "STAND_FIELD": "name"}
ONE_CLUSTER = {"CLUSTERS": 1, "SIMULATIONS": 0}
SHORT_TREES = {"BREAKS": "17", "HEIGHT_CLASS": 1}
SIX_METRES = {"CROWN_DIAMETER": 6}
# The first word is the algorithm. A value with @ is one of the site's inputs.
JOBS = {
    "mapcrowns image": {"INPUT": "@image", "EXAMPLES": "@examples"},
    "mapcrowns heights": {"INPUT": "@heights", "MASK": "@area", **SIX_METRES},
    "delineateisols image": {"INPUT": "@image", **SIX_METRES},
    "delineateisols heights": {"INPUT": "@heights", "MASK": "@area", **SIX_METRES},
    "mapcrowns both": {"INPUT": "@image", "HEIGHTS": "@heights", **SIX_METRES},
    "mergeisols polygons": {"INPUT": "@isols", "SURFACE": "@image", **SIX_METRES},
    "mergeisols labels": {"LABELS": "@labels", "SURFACE": "@heights", **SIX_METRES},
    "mergeisols published": {"INPUT": "@isols", "METHOD": 1, "MIN_ISOLS": 2, "MAX_LINK": 2},
    "classifycrowns": {"INPUT": "@crowns", "IMAGE": "@image", "SAMPLES": "@species"},
    "classifycrowns dead": {"INPUT": "@crowns", "IMAGE": "@image"},
    "counttrees": {"INPUT": "@orchard", **SAMPLES, "ZONES": "@stands", "CROWN_DIAMETER": 4.6},
    "counttrees network": {"INPUT": "@image", **SIX_METRES},
    "counttrees published": {"INPUT": "@orchard", **SAMPLES, "METHOD": 1, "CROWN_DIAMETER": 4.6},
    "classifypixels": {"INPUT": "@orchard", **SAMPLES},
    "clusterpixels": {"INPUT": "@classes", "TARGET_CLASS": "1"},
    "classifyclusters": {"INPUT": "@clusters", **SAMPLES},
    "canopyheight": {"INPUT": "@cloud", "RESOLUTION": 1},
    "presumedtrees": {"INPUT": "@heights", **STANDS},
    "pointclusters": {"INPUT": "@stems", "BOUNDARY": "@area", **ONE_CLUSTER},
    "heightclusters": {"INPUT": "@plantation", **STANDS, **SHORT_TREES, **ONE_CLUSTER},
    "inventory": {"INPUT": "@crowns", "HEIGHTS": "@heights", **STANDS},
    "areamodel": {"INPUT": "@heights", "FIELD_PLOTS": "@plots", "FIELD": "volume", **STANDS},
    "comparecrowns": {"BEFORE": "@heights", "AFTER": "@later", "INPUT": "@crowns", **STANDS},
    "polsarsegment": {"INPUT": "@radar", "MASK": "@area", "SEGMENTS": 3},
    "polsarcluster": {"INPUT": "@radar", "MASK": "@area", "CLUSTERS": 3},
    "polsarcut": {"INPUT": "@radar", "CLUSTERS": 3},
    "assess crowns": {"INPUT": "@isols", "REFERENCE": "@crowns", "AREA": "@area"},
    "assess stems": {"INPUT": "@crowns", "REFERENCE": "@stems"},
}
# These inputs change no layer that the tests compare, so they are only given as broken files.
FURTHER_JOBS = {
    "teachcrowns": {
        "INPUT": "@image",
        "HEIGHTS": "@heights",
        "CROWNS": "@crowns",
        "AREA": "@area",
        "MODEL": "@model",
    },
    "mapcrowns kept": {"INPUT": "@heights", "KEEP": "@crowns", "KEEP_AREA": "@area"},
    "classifycrowns saved": {
        "INPUT": "@crowns",
        "IMAGE": "@image",
        "HEIGHTS": "@heights",
        "MODEL": "@class_model",
    },
    "mapcrowns taught": {"INPUT": "@image", "MODEL": "@model"},
    "counttrees taught": {"INPUT": "@image", "MODEL": "@model"},
    "areamodel saved": {"INPUT": "@heights", "MODEL": "@equation"},
    "comparecrowns taught": {"BEFORE": "@heights", "AFTER": "@later", "MODEL": "@model"},
    "inventory equations": {"INPUT": "@crowns", "HEIGHTS": "@heights", "EQUATIONS": "@tariff"},
    "inventory priced": {"INPUT": "@crowns", "HEIGHTS": "@heights", "PRICES": "@tariff"},
    "inventory surveyed": {
        "INPUT": "@crowns",
        "AREA": "@area",
        "FIELD_PLOTS": "@stands",
        "FIELD_STEMS": "@stems",
    },
}
ALL_JOBS = JOBS | FURTHER_JOBS


def reaching(*inputs):
    """The jobs that read any of these inputs."""
    return [job for job, given in JOBS.items() if {f"@{i}" for i in inputs} & {*given.values()}]


def each_job(*inputs):
    return pytest.mark.parametrize("job", reaching(*inputs) if inputs else JOBS)


def each_case(faults):
    """Each of `faults`, a function that returns changed inputs, with each job that reads those."""
    cases = [(fault, job) for fault, make in faults.items() for job in reaching(*make())]
    return pytest.mark.parametrize(("fault", "job"), cases)


def algorithm_of(job):
    return job.split()[0]


def outputs_of(job):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"crownwise:{algorithm_of(job)}")
    return {output.name(): output for output in algorithm.destinationParameterDefinitions()}


def parameters_of(job, site, run):
    given = {k: site.path(v[1:]) if str(v)[0] == "@" else v for k, v in ALL_JOBS[job].items()}
    if job == "polsarcut":
        stored = site.folder / "hierarchy.tif"
        if not stored.exists():
            run("polsarcluster", INPUT=given["INPUT"], OUTPUT_HIERARCHY=stored)
        given["INPUT"] = str(stored)
    return given


def perform(job, site, run, **changes):
    """Runs a job for all its layers and rasters, and checks what holds for every output."""
    wanted = {
        name: "TEMPORARY_OUTPUT"
        for name, output in outputs_of(job).items()
        if output.type() != "fileDestination"
    }
    given = {**parameters_of(job, site, run), **wanted, **changes}
    return Outcome(run(algorithm_of(job), **given), wanted, site.map)


def changed(change, *names):
    """Returns a function that gives these inputs, each after `change`."""
    names = (*names, "later") if "heights" in names else names
    return lambda: {name: change(clean_inputs()[name]) for name in names}


def refusal(attempt, *arguments, **parameters):
    """The message with which a run fails."""
    with pytest.raises(QgsProcessingException) as raised:
        attempt(*arguments, **parameters)
    assert "Traceback" not in str(raised.value)
    return str(raised.value)
