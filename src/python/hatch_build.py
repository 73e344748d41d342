# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiles libregretlab into the package.

The version, the sources and the flags are read from the C build's own files, so that the package
gives the program's bits. It needs neither the autotools nor the terminal's libraries.
REGRETLAB_LIBRARY may name a shared library that was built from these sources already.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

HERE = Path(__file__).resolve().parent
# An sdist carries the C sources in a folder of its own.
PROJECT = HERE / "c" if (HERE / "c").is_dir() else HERE.parent.parent
COMPILER = shlex.split(os.environ.get("CC", "cc"))
# By pkg-config module, with their names in Debian.
MODULES = {
    "gsl": "libgsl-dev",
    "jansson": "libjansson-dev",
    "libzip": "libzip-dev",
    "expat": "libexpat1-dev",
}


def make_variable(file: str, name: str) -> list[str]:
    """Its words, without those that are other variables."""
    text = (PROJECT / file).read_text(encoding="utf-8").replace("\\\n", " ")
    words = re.findall(rf"^{name} = (.*)", text, re.MULTILINE)[0].split()
    return [word for word in words if not word.startswith("$")]


def library_files() -> list[str]:
    return make_variable("src/sources.am", "libregretlab_a_SOURCES")


def public_headers() -> list[str]:
    return make_variable("Makefile.am", "pkginclude_HEADERS")


def given_flags(name: str, default: str = "") -> list[str]:
    return shlex.split(os.environ.get(name, default))


def succeeds(command: list[str], source: str = "") -> bool:
    try:
        return subprocess.run(command, input=source.encode(), capture_output=True).returncode == 0
    except OSError:
        return False


def has_header(name: str) -> bool:
    flags = [*given_flags("CPPFLAGS"), *given_flags("GLPK_CFLAGS")]
    return succeeds([*COMPILER, *flags, "-E", "-"], f"#include <{name}>")


def missing_packages() -> list[str]:
    """What cannot be looked for without a missing tool is not named."""
    missing = []
    if not has_header("stdio.h"):
        missing += ["gcc", "libc6-dev"]
    elif not has_header("glpk.h"):
        missing.append("libglpk-dev")
    if not shutil.which("pkg-config"):
        return [*missing, "pkg-config"]
    return missing + [name for key, name in MODULES.items() if not succeeds(["pkg-config", key])]


def module_flags(kind: str) -> list[str]:
    return shlex.split(subprocess.check_output(["pkg-config", kind, *MODULES], text=True))


def compile_library(library: Path) -> None:
    if missing := missing_packages():
        sys.exit(
            f"regretlab needs these system packages, as Debian names them: {' '.join(missing)}"
        )
    folder = library.parent
    config = "#define _GNU_SOURCE 1\n#define _FILE_OFFSET_BITS 64\n"
    if has_header("xlocale.h"):
        config += "#define HAVE_XLOCALE_H 1\n"
    (folder / "config.h").write_text(config, encoding="utf-8")
    flags = [f"-I{place}" for place in (folder, PROJECT / "include", PROJECT / "src")]
    flags += module_flags("--cflags") + given_flags("GLPK_CFLAGS") + given_flags("CPPFLAGS")
    flags += given_flags("CFLAGS", "-O2") + make_variable("Makefile.am", "AM_CFLAGS")

    def compile_file(name: str) -> str:
        output = str(folder / (name.replace("/", "-") + ".o"))
        subprocess.run([*COMPILER, *flags, "-c", PROJECT / name, "-o", output], check=True)
        return output

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_file, [f for f in library_files() if f.endswith(".c")]))
    needs = [*module_flags("--libs"), *given_flags("GLPK_LIBS", "-lglpk"), "-lm"]
    needs += ["-liconv"] if sys.platform == "darwin" else []
    link = [*COMPILER, *flags, *given_flags("LDFLAGS"), "-shared", *objects, *needs]
    subprocess.run([*link, "-o", library], check=True)


def declarations() -> str:
    """The public headers as cffi reads them: in the order of their includes, and without the
    preprocessor's lines.
    """
    seen: set[str] = set()

    def expand(include: re.Match[str]) -> str:
        if include[1] in seen:
            return ""
        seen.add(include[1])
        return with_includes((PROJECT / "include" / include[1]).read_text(encoding="utf-8"))

    def with_includes(text: str) -> str:
        return re.sub(r"#include <(regretlab/.*)>", expand, text)

    whole = with_includes("#include <regretlab/regretlab.h>")
    whole = re.sub(r"#ifdef __cplusplus\n.*\n#endif", "", whole)
    return re.sub(r"^#.*", "", whole, flags=re.MULTILINE)


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        text = (PROJECT / "configure.ac").read_text(encoding="utf-8")
        metadata["version"] = re.findall(r"AC_INIT\(\[regretlab\], \[(.*?)\]", text)[0]


class Library(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.folder = tempfile.TemporaryDirectory()
        added = build_data["force_include"]
        if self.target_name == "sdist":
            build_files = ["LICENSE", "configure.ac", "Makefile.am", "src/sources.am"]
            for name in build_files + public_headers() + library_files():
                added[str(PROJECT / name)] = f"c/{name}"
            return

        library = Path(self.folder.name, "libregretlab.so")
        if built := os.environ.get("REGRETLAB_LIBRARY"):
            shutil.copy(built, library)
        else:
            compile_library(library)
        header = library.with_name("declarations.txt")
        header.write_text(declarations(), encoding="utf-8")
        for file in (library, header):
            if version == "editable":
                shutil.copy(file, HERE / "package/regretlab")
            else:
                added[str(file)] = f"regretlab/{file.name}"
        build_data["extra_metadata"][str(PROJECT / "LICENSE")] = "LICENSE"
        # The library does not use Python's API, so one wheel serves every version of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
