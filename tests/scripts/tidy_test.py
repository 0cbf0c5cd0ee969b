"""scripts/lib/tidy finds in a batch what it finds in single sources, and at the same lines."""

import json
import re
import shutil
import unittest

from commands import ROOT, InScratchFolder, attempt

SOUND = '#include "shared.h"\n\nint one() { return 1; }\n'
# The first three are reported only in the main file.
FAULTY = """#include "shared.h"
namespace space {}
namespace unused = space;
#ifndef UNSET
#ifndef UNSET
constexpr int kUnused = 1;
#endif
#endif
int* nothing() { return 0; }"""


@unittest.skipUnless(shutil.which("clang-tidy"), "clang-tidy is not installed")
class Tidy(InScratchFolder):
    def setUp(self):
        super().setUp()
        shutil.copy(ROOT / ".clang-tidy", self.folder)
        (self.folder / "Core").mkdir()
        self.write("shared.h", "#pragma once\n")
        self.write("a.cpp", SOUND)
        self.write("b.cpp", SOUND.replace("one", "two"))
        self.write("c.cpp", SOUND.replace("one", "three"))
        batch = self.folder / "Core.rest.batch.cpp"
        batch.write_text("".join(f'#include "Core/{name}.cpp"\n' for name in "abc"))
        command = f"c++ -std=c++17 -Wall -Werror -c {batch}"
        (self.folder / "compile_commands.json").write_text(
            json.dumps([{"directory": str(self.folder), "file": str(batch), "command": command}])
        )

    def write(self, name, text):
        (self.folder / "Core" / name).write_text(text)

    def findings(self, names):
        sources = [f"Core/{name}.cpp" for name in names]
        done = attempt(ROOT / "scripts/lib/tidy", self.folder, self.folder, 1, *sources)
        found = re.findall(r"/Core/(\S+:\d+):\d+: error: .*\[([\w-]+)", done.stdout)
        self.assertEqual(bool(done.returncode), bool(found), done.stdout)
        return dict(found)

    def test_sound_sources_pass(self):
        self.assertEqual(self.findings("abc"), {})

    def test_faults_in_a_source(self):
        self.write("b.cpp", FAULTY)
        for names in "b", "abc":
            self.assertEqual(self.findings(names), {
                "b.cpp:3": "misc-unused-alias-decls",
                "b.cpp:5": "readability-redundant-preprocessor",
                "b.cpp:6": "clang-diagnostic-unused-const-variable",
                "b.cpp:9": "modernize-use-nullptr",
            })
        self.assertEqual(self.findings("ac"), {})

    def test_a_fault_in_a_header(self):
        self.write("shared.h", "#pragma once\ntypedef int Number;\n")
        self.assertEqual(self.findings("abc"), {"shared.h:2": "modernize-use-using"})

    def test_an_include_that_one_source_repeats(self):
        self.write("a.cpp", '#include "shared.h"\n' + SOUND)
        self.assertEqual(self.findings("abc"), {"a.cpp:2": "readability-duplicate-include"})

    def test_a_source_that_compiles_only_after_another(self):
        self.write("c.cpp", "int three() { return one(); }\n")
        self.assertEqual(self.findings("abc"), {"c.cpp:1": "clang-diagnostic-error"})

    def test_a_source_that_the_build_does_not_know(self):
        self.write("d.cpp", "int* nothing() { return 0; }\n")
        self.assertEqual(self.findings("abcd"), {"d.cpp:1": "modernize-use-nullptr"})


unittest.main()
