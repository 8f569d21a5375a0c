"""What users install: the zip, a clone and the pip package, each used away from the checkout."""

import configparser
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import make_reference
import make_translation
import make_zip
import pytest
from support import EXAMPLE, ROOT

REQUIRED = "name description about version author email homepage tracker repository"


def copy_of_the_checkout(folder):
    left_out = shutil.ignore_patterns(
        ".*", "__pycache__", "demo-output", "dist", "build", "*.egg-info"
    )
    return shutil.copytree(ROOT, folder, ignore=left_out)


def test_the_zip_meets_the_plugin_repositorys_rules(tmp_path):
    path = make_zip.write_zip(tmp_path)
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        metadata = configparser.ConfigParser()
        metadata.read_string(archive.read("ves_mapper/metadata.txt").decode())
        assert not any(member.external_attr >> 16 & 0o111 for member in archive.infolist())
    general = metadata["general"]
    assert all(general[key] for key in REQUIRED.split())
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert f'version = "{general["version"]}"' in (ROOT / "pyproject.toml").read_text()
    assert {name.split("/")[0] for name in names} == {"ves_mapper"}
    assert {"ves_mapper/LICENSE", "ves_mapper/__init__.py", f"ves_mapper/{general['icon']}"} <= set(
        names
    )
    assert not [
        name
        for name in names
        if re.search(r"/(tests|scripts|__pycache__|\.\w+)/|\.(pyc|sh|so|exe)$", name)
    ]
    assert path.stat().st_size < 25e6


@pytest.mark.parametrize("installed_as", ["zip", "clone"])
def test_an_installed_plugin_runs_the_main_job(
    installed_as, installed_profile, small_survey, tmp_path
):
    plugin = installed_profile / "profiles" / "default" / "python" / "plugins" / "ves_mapper"
    plugin.unlink()
    if installed_as == "zip":
        shutil.unpack_archive(make_zip.write_zip(tmp_path), plugin.parent)
    else:
        copy_of_the_checkout(plugin)
    files = [f"--FILES={path}" for path in small_survey]
    results = qgis_process(
        installed_profile, "ves:mapsurvey", *files, f"--OUTPUT={tmp_path / 'out'}"
    )
    assert (results["N_FAULTS"], results["N_OK"]) == (1, 9)


def test_the_model_runs_from_the_command_line(installed_profile, small_survey, tmp_path):
    outputs = {
        "georeference:Stations": "stations.gpkg",
        "invert:Layers": "layers.gpkg",
        "invert:Models": "models.gpkg",
        "faults:Faults": "faults.gpkg",
        "slices:Resistivity slices": "slices.tif",
        "basement:Basement at stations": "basement.gpkg",
        "basement:Depth to basement": "depth.tif",
        "zones:Curve-type zones": "zones.gpkg",
    }
    arguments = [
        *(f"--FILES={path}" for path in small_survey),
        *(f"--{name}={tmp_path / file}" for name, file in outputs.items()),
    ]
    qgis_process(installed_profile, ROOT / "models" / "files_to_maps.model3", *arguments)
    assert all((tmp_path / file).stat().st_size for file in outputs.values())


def qgis_process(profile, algorithm, *arguments):
    # Debian 12's launcher script is broken; the program behind it works.
    program = shutil.which("qgis_process.bin") or "qgis_process"
    environment = {
        **os.environ,
        "QGIS_CUSTOM_CONFIG_PATH": str(profile),
        "PATH": os.defpath,
        "QT_QPA_PLATFORM": "offscreen",
    }
    done = subprocess.run(
        [program, "--json", "run", algorithm, *arguments],
        env=environment,
        cwd=profile,
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["results"]


def test_pip_installs_the_core_for_use_without_qgis(tmp_path):
    source, target = copy_of_the_checkout(tmp_path / "any name"), tmp_path / "site"
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", target]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, source], check=True)
    notebook = (
        "import sys;"
        "sys.modules.update(dict.fromkeys(['qgis', 'osgeo', 'PyQt5', 'scipy', "
        "'shapely']));"
        "from ves_mapper.core import invert, read_files;"
        f"sheet = {str(EXAMPLE / 'field_sheet.csv')!r};"
        "print(invert(read_files([sheet]).readings)[0].model.curve_type)"
    )
    done = subprocess.run(
        [sys.executable, "-c", notebook], cwd=target, capture_output=True, text=True
    )
    assert done.stdout == "H\n", done.stderr
    assert [path.name for path in (target / "ves_mapper").iterdir()] == ["core"]


def test_without_scipy_the_plugin_loads_and_says_what_to_install(tmp_path):
    script = f"""
import sys
sys.modules.update(dict.fromkeys(["scipy", "shapely", "matplotlib", "pyproj"]))
sys.path.insert(0, {str(ROOT / "scripts")!r})
from checkout import running_qgis
with running_qgis() as application:
    import ves_mapper.forms.menu
    algorithms = application.processingRegistry().providerById("ves").algorithms()
    print(len(algorithms), {{algorithm.canExecute() for algorithm in algorithms}})
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert re.fullmatch(r"\d\d \{\(False, .*python3-scipy.*\)\}\n", done.stdout), done.stderr


def test_the_reference_pages_are_current(qgis):
    assert [
        path.name for path, page in make_reference.PAGES.items() if path.read_text() != page()
    ] == [], "run make docs"


def test_every_link_in_the_manual_leads_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_a_translation_starts_with_every_string_and_keeps_what_was_translated(qgis, tmp_path):
    path = tmp_path / "fr.ts"
    make_translation.write_catalogue(path, "fr")
    done = "<source>Help</source>\n<translation>Aide</translation>"
    path.write_text(re.sub("<source>Help</source>\n.*", done, path.read_text()))
    make_translation.write_catalogue(path, "fr")
    for text in (done, "Map a survey", "Bearing of the base line (°)", "Make the maps"):
        assert text in path.read_text()


def test_loading_the_plugin_imports_no_numerical_library():
    script = f"""
import sys
sys.path.insert(0, {str(ROOT / "scripts")!r})
from checkout import import_plugin
import_plugin()
import qgis.gui
before = set(sys.modules)  # a newer QGIS imports shapely itself
import ves_mapper.forms.menu, ves_mapper.plugin
for kind in ves_mapper.processing_provider.provider.ALGORITHMS:
    kind().initAlgorithm()
after = set(sys.modules)
print([name for name in ("numpy", "scipy", "matplotlib", "shapely") if name in after - before])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr
