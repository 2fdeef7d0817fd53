import pytest
from untidy.jobs import perform
from untidy.site import Site


@pytest.fixture(scope="session")
def site_for(tmp_path_factory):
    """site_for(name, make) gives the site with the inputs that `make` changes, written once."""
    sites = {}

    def site(name="clean", make=dict, on=None):
        if name not in sites:
            sites[name] = Site(tmp_path_factory.mktemp("forêt d'été "), on, **make())
        return sites[name]

    return site


@pytest.fixture(scope="session")
def known_outcomes():
    return {}


@pytest.fixture
def outcome(run, site_for, known_outcomes):
    """outcome(job) is that of the clean site, and outcome(job, name, make) that of another."""

    def outcome_of(job, name="clean", make=dict, on=None):
        if (job, name) not in known_outcomes:
            known_outcomes[job, name] = perform(job, site_for(name, make, on), run)
        return known_outcomes[job, name]

    return outcome_of
