"""An installed tree works where it is put, with no help from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

BUILD = Path(os.environ["FIZEAU"]).parent.parent
pytestmark = pytest.mark.skipif(not (BUILD / "cmake_install.cmake").exists(), reason="needs a build tree")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    place = tmp_path_factory.mktemp("installed")
    subprocess.run(["cmake", "--install", BUILD, "--prefix", place / "first"], check=True)
    return (place / "first").rename(place / "moved here")


def test_the_tree_holds_copies_and_no_headers(prefix):
    files = list(prefix.rglob("*"))
    assert not [file for file in files if file.is_symlink() or file.suffix in (".hpp", ".a", ".pyc")]
    assert [file.name for file in (prefix / "bin").iterdir()] == ["fizeau"]
    assert any((prefix / "share/fizeau/jobscripts").iterdir())


def test_the_demo_runs_from_it(prefix, tmp_path):
    environment = os.environ | {"PATH": f"{prefix}/bin:{os.environ['PATH']}",
                                "PYTHONPATH": f"{prefix}/lib/python3/dist-packages"}
    del environment["FIZEAU"]

    def python(*arguments):
        return subprocess.check_output([sys.executable, "-B", *arguments], cwd=tmp_path, env=environment,
                                       text=True, timeout=300)

    assert python("-c", "import fizeau; print(fizeau.example('paper/oblique'))").startswith(str(prefix))
    output = python("-m", "fizeau", "demo", "--output", "demo")
    assert any(picture.name in output for picture in (tmp_path / "demo").glob("*.png"))


@pytest.mark.skipif(not (BUILD / "lib/fizeau/catalyst.so").exists(), reason="built without ParaView")
def test_the_program_finds_its_plugin_and_pipeline(prefix, simulate):
    simulate.binary = simulate.directory / "link"
    simulate.binary.symlink_to(prefix / "bin/fizeau")
    run = simulate("[grid]\nz = 0, 4\nresolution = 10\n[time]\nend = 0.1\n[initial]\nEx = sin(z)\n"
                   "[catalyst]\nevery_steps = 100")
    assert (run.folder / "catalyst/field_00000000.png").exists()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_the_package_depends_on_what_it_uses_and_on_nothing_for_building(tmp_path):
    subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path], check=True)
    (package,) = tmp_path.glob("*.deb")
    depends = subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True)
    for needed in ("libpetsc-real", "libhdf5-openmpi", "libmuparser", "openmpi-bin", "python3-xarray"):
        assert needed in depends
    assert "-dev" not in depends
    contents = subprocess.check_output(["dpkg-deb", "--contents", package], text=True)
    assert "./usr/bin/fizeau" in contents and "./usr/lib/python3/dist-packages/fizeau/__init__.py" in contents
