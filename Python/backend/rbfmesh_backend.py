"""The PEP 517 backend that builds the package with CMake.

It stands in place of scikit-build-core, which Debian 12 lacks and pip would have to fetch, so that
`pip install .` needs no package index. RBFMESH_CMAKE_OPTIONS and RBFMESH_JOBS act as they do for
the scripts.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

_SOURCES = "CMakeLists.txt LICENSE README.md pyproject.toml Core Formats Jobs Python cmake".split()
_PROJECT = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
_VERSION = re.findall(r"project\(RBFMesh VERSION (\S+)", Path("CMakeLists.txt").read_text())[0]
_STEM = f"{_PROJECT['name']}-{_VERSION}"


def _metadata() -> bytes:
    fields = [
        "Metadata-Version: 2.1",
        f"Name: {_PROJECT['name']}",
        f"Version: {_VERSION}",
        f"Summary: {_PROJECT['description']}",
        f"License: {_PROJECT['license']['text']}",
        f"Requires-Python: {_PROJECT['requires-python']}",
        *(f"Requires-Dist: {name}" for name in _PROJECT["dependencies"]),
        "Description-Content-Type: text/markdown",
    ]
    return "\n".join([*fields, "", ""]).encode() + Path(_PROJECT["readme"]).read_bytes()


def package_in(build: Path) -> dict[str, bytes]:
    """The files of a build folder's package, by their names in the wheel."""
    module = f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"
    # A build folder keeps its copy of a source that has since been removed.
    names = [file.name for file in Path("Python/rbfmesh").iterdir()]
    files = [build / "python/rbfmesh" / name for name in sorted(names)]
    files = [*filter(Path.is_file, files), build / "python/rbfmesh" / module]
    return {f"rbfmesh/{file.name}": file.read_bytes() for file in files}


def _build_package() -> dict[str, bytes]:
    if not shutil.which("cmake"):
        sys.exit("error: CMake is needed; docs/installing.md lists the packages to install first")
    options = [
        f"-DPython3_EXECUTABLE={sys.executable}", "-DRBFMESH_BUILD_PLUGIN=OFF",
        "-DRBFMESH_BUILD_TESTS=OFF", "-DRBFMESH_BUILD_PYTHON=ON",
        *shlex.split(os.environ.get("RBFMESH_CMAKE_OPTIONS", "")),
    ]
    options += ["-GNinja"] if shutil.which("ninja") else []
    options += ["-DCMAKE_CXX_COMPILER_LAUNCHER=ccache"] if shutil.which("ccache") else []
    environment = {"CCACHE_BASEDIR": os.getcwd(), **os.environ}
    jobs = os.environ.get("RBFMESH_JOBS", str(os.cpu_count() or 1))
    # Beside the sources, ccache knows the objects of any other build of them.
    beside = os.getcwd() if os.access(".", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="build-wheel-", dir=beside) as folder:
        subprocess.run(["cmake", "-S", ".", "-B", folder, *options], check=True, env=environment)
        build = ["cmake", "--build", folder, "-j", jobs, "--target", "RBFMeshPython"]
        subprocess.run(build, check=True, env=environment)
        return package_in(Path(folder))


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(folder: Path, package: dict[str, bytes], licences: dict[str, bytes]) -> Path:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    scripts = "".join(f"{name} = {entry}\n" for name, entry in _PROJECT["scripts"].items())
    about = {
        "METADATA": _metadata(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: rbfmesh\nRoot-Is-Purelib: false\nTag: {tag}\n"
        .encode(),
        "entry_points.txt": f"[console_scripts]\n{scripts}".encode(),
        "LICENSE": Path("LICENSE").read_bytes(),
        **{f"licenses/{name}": text for name, text in licences.items()},
    }
    files = package | {f"{_STEM}.dist-info/{name}": about[name] for name in about}
    record = f"{_STEM}.dist-info/RECORD"
    files[record] = "".join([*(_record(*file) for file in files.items()), f"{record},,\n"]).encode()
    path = folder / f"{_STEM}-{tag}.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    return write_wheel(Path(wheel_directory), _build_package(), {}).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{_STEM}.tar.gz"), "w:gz") as archive:
        for name in _SOURCES:
            archive.add(
                name, f"{_STEM}/{name}", filter=lambda e: None if "__pycache__" in e.name else e
            )
        entry = tarfile.TarInfo(f"{_STEM}/PKG-INFO")
        entry.size = len(_metadata())
        archive.addfile(entry, io.BytesIO(_metadata()))
    return f"{_STEM}.tar.gz"
