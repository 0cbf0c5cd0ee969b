"""Turns the JSON output of kernel_benchmark into a table of speed-ups over scalar code."""

import json
import sys

NAMES = {"AVX3": "AVX-512", "EMU128": "No vector unit", "SCALAR": "No vector unit"}

rates = {}
for run in json.load(sys.stdin)["benchmarks"]:
    if run.get("aggregate_name") == "median":
        kernel, target = run["run_name"].split("/")
        rates.setdefault(kernel, {})[target] = run["items_per_second"]

targets = [target for target in sorted(rates["Matern"]) if target != "scalar"]
print("| Kernel | Scalar, ns a term |", *(NAMES.get(target, target) + " |" for target in targets))
print("|---|--:|" + "--:|" * len(targets))
for kernel, rate in sorted(rates.items()):
    print(f"| {kernel} | {1e9 / rate['scalar']:.2f} |",
          *(f"{rate[target] / rate['scalar']:.1f}× |" for target in targets))
