"""The package, installed away from the checkout, does the main job from its own files."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from http.client import HTTPConnection
from pathlib import Path

import pytest

from tests.estate import SAMPLES, assert_matches_expected, pdf_text
from tests.processes import Installation

pytestmark = pytest.mark.processes

ROOT = Path(__file__).parents[2]


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, text=True).stdout


def committed_copy(folder):
    names = ("anchors_mgmt", "calc_core", "docs", "inspections", "lcc", "scripts", "templates")
    for name in names:
        shutil.copytree(
            ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.mo", "__pycache__")
        )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run(
        "git",
        "-c",
        "user.name=-",
        "-c",
        "user.email=test@karte.example",
        "commit",
        "-m",
        "-",
        cwd=folder,
    )
    return folder


def environment_with_dependencies(folder):
    """Borrows this environment's packages, so that nothing is downloaded; not its Anchor Karte."""
    venv.create(folder)
    [packages] = folder.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return folder / "bin"


def fetch(url, path):
    connection = HTTPConnection(url.removeprefix("http://"), timeout=60)
    connection.request("GET", path)
    return connection.getresponse().read().decode()


def install(tmp_path, way):
    source, programs = (
        committed_copy(tmp_path / "source"),
        environment_with_dependencies(tmp_path / "env"),
    )
    package = f"git+{source.as_uri()}"
    if way == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", cwd=source)
        [package] = source.glob("dist/*.whl")
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    run(programs / "python", "-m", "pip", "install", *offline, package, cwd=tmp_path)
    shutil.rmtree(source)
    where = run(programs / "python", "-I", "-c", "import lcc; print(lcc.__file__)", cwd=tmp_path)
    assert where.startswith(str(tmp_path / "env"))
    return programs


def installed_files(programs):
    [packages] = programs.parent.glob("lib/python*/site-packages")
    files = (each for each in packages.glob("*/**/*") if each.is_file())
    return {
        each.relative_to(packages): each.read_bytes()
        for each in files
        if each.suffix not in (".pyc", ".mo") and not each.parent.name.endswith(".dist-info")
    }, len(list(packages.rglob("*.mo")))


def test_an_installed_package_does_the_job(tmp_path):
    programs = install(tmp_path / "wheel", "wheel")
    assert installed_files(install(tmp_path / "git", "git")) == installed_files(programs)
    with Installation(tmp_path / "run", programs / "karte") as karte:
        for kind in ("anchors", "findings", "liftoffs"):
            karte.run("import", kind, SAMPLES / f"{kind}.csv")
        assert_matches_expected(
            json.loads(karte.run("export", "anchors", "--format", "json").stdout)
        )
        karte.run("report", "桜沢のり面", "-o", "report.pdf")
        assert "グラウンドアンカー点検報告書" in pdf_text(
            (karte.folder / "report.pdf").read_bytes()
        )
        url = karte.serve()
        assert "オーナーのアカウントを作成します" in fetch(url, "/setup/")
        assert "--brand" in fetch(url, "/static/karte/karte.css")
