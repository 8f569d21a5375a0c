import pytest
from qgis_support import run
from support import EXAMPLE


@pytest.fixture(autouse=True)
def empty_project(qgis):
    from qgis.core import QgsProject

    yield
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def example(qgis, tmp_path_factory):
    """The folder that the synthetic example maps to, with every default."""
    folder = tmp_path_factory.mktemp("example")
    run("mapsurvey", FILES=sorted((EXAMPLE / "survey").iterdir()), OUTPUT=folder)
    return folder


@pytest.fixture(scope="session")
def small_survey(tmp_path_factory):
    """Files for the middle of the example's first three lines: 9 soundings, 63 profiling points."""
    folder = tmp_path_factory.mktemp("small")
    soundings = tuple(f"P{n}-{peg}," for n in range(3) for peg in ("1000W", "0E", "1000E"))
    pegs = tuple(
        f"P{n},{abs(c)}{'W' if c < 0 else 'E'}," for n in range(3) for c in range(-1000, 1001, 100)
    )
    for path in (EXAMPLE / "survey").iterdir():
        header, *lines = path.read_text().splitlines()
        kept = [line for line in lines if line.startswith(soundings + pegs)]
        (folder / path.name).write_text("\n".join([header, *kept]))
    return sorted(folder.iterdir())
