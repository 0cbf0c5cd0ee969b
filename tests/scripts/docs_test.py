"""Runs what one page of the manual shows, and checks its links: docs_test.py PAGE.

In a scratch folder with some sample files, the page's ```python blocks run in order as one pvpython
script, and then each ```sh block runs in bash. A block after the line <!-- file: NAME --> is saved
under that name instead. ```console is for commands that install, build or wait; they are not run.
"""

import re
import sys
import unittest
from pathlib import Path

from commands import CHECKED, PVPYTHON, ROOT, InScratchFolder, run, with_plugin
from toolkit.solvers import loopback_only

PAGE = Path(sys.argv[1])
FENCE = re.compile(r"(?:^<!-- file: (\S+) -->\n+)?^( *)```(\w*)\n(.*?)^\2```$", re.M | re.S)
TEXT = PAGE.read_text()
BLOCKS = [
    (name, language, re.sub(f"(?m)^{indent}", "", code))
    for name, indent, language, code in FENCE.findall(TEXT)
]


def shown(wanted):
    return [code for name, language, code in BLOCKS if language == wanted and not name]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Page(InScratchFolder):
    def test_links_lead_somewhere(self):
        for link in re.findall(r"\]\((?!\w+:)([^)]+)\)", FENCE.sub("", TEXT)):
            path, _, anchor = link.partition("#")
            target = PAGE.parent / path if path else PAGE
            self.assertTrue(target.exists(), link)
            if anchor:
                self.assertIn(anchor, anchors(target))

    def test_named_scripts_exist(self):
        for path in re.findall(r"(?<![\w/])(?:scripts|examples)/[\w/.-]*\w", TEXT):
            self.assertTrue((ROOT / path).exists(), path)

    def test_no_block_escapes_by_its_language(self):
        known = {"python", "sh", "console", "text", "cpp", "cmake", "csv", "json", "math"}
        self.assertLessEqual({language for _, language, _ in BLOCKS}, known)

    def test_scripts_run(self):
        if not shown("python") + shown("sh"):
            self.skipTest("the page shows none")
        options = {"cwd": self.folder, **with_plugin()}
        run("cp", "-r", ROOT / "scripts", ROOT / "examples", self.folder)
        run(*PVPYTHON, Path(__file__).with_name("sample_files.py"), **options)
        for name, _, code in BLOCKS:
            if name:
                (self.folder / name).write_text(code)
        if shown("python"):
            (self.folder / "page.py").write_text("\n".join(shown("python")))
            print(run(*PVPYTHON, "page.py", **options))
        for code in shown("sh"):
            print(run(*loopback_only(), CHECKED, "bash", "-ec", code, **options))


unittest.main(argv=sys.argv[:1])
