"""Makes a wheel of a build folder's package that carries its libraries and their licences.

usage, from the root of the sources: portable_wheel.py BUILD_FOLDER OUTPUT_FOLDER
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from fnmatch import fnmatch
from pathlib import Path

from rbfmesh_backend import package_in, write_wheel

# What may be carried, by the licence that it is carried under. A Debian copyright file also covers
# programs and build scripts, many of them under the GPL, so it cannot decide this.
ALLOWED = {
    "Apache-2.0": "crypto hwy ssl tbb tbbmalloc",
    "BSD-style": "aec gssapi_krb5 hdf5_serial hdf5_serial_hl k5crypto krb5 krb5support lz4 netcdf "
                 "p11-kit sasl2 ssh2 sz zstd",
    "LGPL-2.1 with the Open CASCADE exception": "TK*",
    "LGPL-2.1-or-later": "gnutls keyutils rtmp tasn1",
    "LGPL-3.0-or-later": "gmp hogweed idn2 nettle unistring",
    "MIT-style": "brotlicommon brotlidec com_err curl curl-gnutls expat ffi icudata icuuc jsoncpp "
                 "nghttp2 psl xml2",
    "OLDAP-2.8": "lber-2 ldap-2",
    "Qhull": "qhull_r",
    "Zlib": "cgns z",
    "public domain": "lzma",
}
# Every manylinux system has these, so auditwheel leaves them out.
RUNTIME = "c dl gcc_s m pthread resolv rt stdc++".split()
# oneTBB opens this by name, so it would take the system's if auditwheel renamed ours.
TBB_ALLOCATOR = "libtbbmalloc.so.2"
COMMON_LICENCES = Path("/usr/share/common-licenses")
NOTICE = """\
rbfmesh.libs holds these shared libraries from Debian's packages, changed only in their file names
and in where they look for each other. You may replace any of them with your own build.
`apt-get source PACKAGE=VERSION` gives a library's source. Its terms are in PACKAGE.copyright,
which also covers programs that are not here, and cites the texts in common-licenses.
e2fsprogs.copyright omits libcom_err, which is copyright 1987 by the Student Information Processing
Board of the Massachusetts Institute of Technology, under the permissive terms in its sources.

library\tlicence\tsource package
"""


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}error: {command[0]} failed")
    return done.stdout


def libraries_of(module: Path) -> dict[str, Path]:
    """All that it loads but the runtime, by names such as `z` for libz.so.1."""
    found = re.findall(r"(?m)^\s*(?:lib)?([^.\s]+)\S* => (\S+)", output_of("ldd", module))
    if missing := [name for name, path in found if path == "not"]:
        sys.exit(f"error: {module} needs {missing}, which are not installed")
    return {name: Path(path) for name, path in found if name not in RUNTIME}


def licence_of(name: str) -> str:
    for licence, patterns in ALLOWED.items():
        if any(fnmatch(name, pattern) for pattern in patterns.split()):
            return licence
    sys.exit(f"error: the licence of lib{name} is not known. Unless it is the GPL, add it to "
             f"ALLOWED in {__file__}")


def owners_of(files: list[Path]) -> dict[Path, str]:
    """The Debian package of each file. dpkg knows some of /usr/lib as /lib."""
    patterns = [f"*/{file.parent.name}/{file.name}" for file in files]
    lines = re.findall(r"(?m)^(\S+): (/.*)", output_of("dpkg-query", "--search", *patterns))
    return {Path(file).resolve(): package for package, file in lines}


def licence_files(libraries: dict[str, Path]) -> dict[str, bytes]:
    licences = {name: licence_of(name) for name in libraries}
    paths = {name: path.resolve() for name, path in sorted(libraries.items())}
    owners = owners_of([*paths.values()])
    files, notice = {}, NOTICE
    for name, path in paths.items():
        if path not in owners:
            sys.exit(f"error: {path} is from no Debian package, so its licence cannot be carried")
        package, source, version = output_of(
            "dpkg-query", "--show", "--showformat=${Package} ${source:Package} ${source:Version}",
            owners[path]).split()
        files[f"{source}.copyright"] = Path("/usr/share/doc", package, "copyright").read_bytes()
        notice += f"{path.name}\t{licences[name]}\t{source}={version}\n"
    cited = re.findall(rb"common-licenses/([\w.-]*\w)", b"\n".join(files.values()))
    # Version 3 of the LGPL is a supplement to the GPL's text.
    for name in sorted({"GPL-3", *map(bytes.decode, cited)}):
        if (COMMON_LICENCES / name).is_file():
            files[f"common-licenses/{name}"] = (COMMON_LICENCES / name).read_bytes()
    return files | {"LIBRARIES.txt": notice.encode()}


def main(build: Path, folder: Path) -> None:
    package = package_in(build)
    (module,) = (build / "python" / name for name in package if name.endswith(".so"))
    libraries = libraries_of(module)
    libraries["tbbmalloc"] = libraries["tbb"].with_name(TBB_ALLOCATOR)
    licences = licence_files(libraries)
    package[f"rbfmesh.libs/{TBB_ALLOCATOR}"] = libraries["tbbmalloc"].read_bytes()
    with tempfile.TemporaryDirectory(prefix="rbfmesh-wheel-") as scratch:
        plain = write_wheel(Path(scratch), package, licences)
        output_of("auditwheel", "repair", "--exclude", TBB_ALLOCATOR,
                  "--wheel-dir", Path(scratch, "repaired"), plain)
        (wheel,) = Path(scratch, "repaired").iterdir()
        with zipfile.ZipFile(wheel) as archive:
            names = "\n".join(archive.namelist())
        # auditwheel puts a hash in each name.
        carried = re.findall(r"(?m)^rbfmesh\.libs/(?:lib)?([^.]+?)-[0-9a-f]{8}", names)
        if unlisted := set(carried) - set(libraries):
            sys.exit(f"error: auditwheel added {sorted(unlisted)}, whose licences are not carried")
        folder.mkdir(parents=True, exist_ok=True)
        print(shutil.copy(wheel, folder))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
