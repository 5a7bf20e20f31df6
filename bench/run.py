"""Measures marcmend beside yaz-marcdump on the same files, and prints the ratios.

Usage: run.py PROGRAM FOLDER SHARED. RECORDS and ROUNDS in the environment set the size and the
number of runs. The commands take turns, one hyperfine run each per round, so that a machine whose
speed drifts slows them all alike.
"""

import csv
import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "test/e2e"))
import catalogue  # noqa: E402
import marc  # noqa: E402

PROGRAM, FOLDER, SHARED = (Path(name).resolve() for name in sys.argv[1:])
RECORDS = int(os.environ.get("RECORDS", 400000))
ROUNDS = int(os.environ.get("ROUNDS", 9))


def made(name, parts):
    """Writes the file unless an earlier run has."""
    path = FOLDER / name
    if not path.exists():
        with open(FOLDER / "unfinished", "wb") as out:
            out.writelines(parts())
        (FOLDER / "unfinished").rename(path)
    return path


def fix(path, *options):
    return " ".join([f"{PROGRAM} fix {path} -o /dev/null --log {FOLDER}/log.csv --fail-on never", *options])


def compare(title, commands, rounds=ROUNDS):
    """Prints each command's median time, and the median of its speed over the first command's."""
    times = []
    for _ in range(rounds + 1):
        subprocess.run(["hyperfine", "-N", "--runs=1", "--style=none", f"--export-json={FOLDER}/times.json", *commands.values()],
                       check=True, stderr=subprocess.DEVNULL)
        times.append([result["mean"] for result in json.loads((FOLDER / "times.json").read_text())["results"]])
    print(f"\n{title}")
    for index, name in enumerate(commands):
        ratios = [row[0] / row[index] for row in times[1:]]  # the first round warms the cache
        print(f"  {name:34} {statistics.median(row[index] for row in times[1:]):8.4f} s  {statistics.median(ratios):5.2f}x"
              f"  ({min(ratios):.2f} to {max(ratios):.2f})", flush=True)


def against_yaz(title, path, yaz_format="marc"):
    commands = {f"yaz-marcdump -i {yaz_format} -o marc": f"yaz-marcdump -i {yaz_format} -o marc {path}"}
    if yaz_format == "marc":
        commands["yaz-marcdump -n"] = f"yaz-marcdump -n {path}"
    commands.update({f"marcmend fix -j{jobs}": fix(path, f"-j{jobs}", "--to iso2709") for jobs in (1, 2)})
    compare(f"{title}, {path.stat().st_size / 1e6:.0f} MB", commands)


def peak_memory(title, path, times):
    command = fix(" ".join([str(path)] * times), "-j2").split()
    kib = subprocess.run(["/usr/bin/time", "-f", "%M", *command], check=True, capture_output=True).stderr.split()[-1]
    print(f"  {title:34} {int(kib) / 1024:8.1f} MiB")


def real_records():
    with open(SHARED / "corpus/MANIFEST.tsv", encoding="utf-8", newline="") as manifest:
        names = [row["file"] for row in csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE)
                 if row["format"] == "iso2709" and row["sound"] == row["records"] and "outside" not in row["oddities"]]
    return [b"".join((SHARED / "corpus" / name).read_bytes() for name in names)] * 25


def growth(title, name, lines):
    paths = {size: made(f"{name}-{size}.xml", lambda: [marc.xml([marc.comarc(*lines(size))] * 10)]) for size in (2500, 25000)}
    compare(title, {f"{size:,} in each of 10 records": fix(paths[size], "-j1") for size in sorted(paths, reverse=True)})


def main():
    FOLDER.mkdir(parents=True, exist_ok=True)
    binary = made(f"made-up-{RECORDS}.mrc", lambda: (marc.iso(item) for item, _ in catalogue.generate(RECORDS, 1)))
    tenth = made(f"made-up-{RECORDS // 10}.mrc", lambda: map(marc.iso, catalogue.records(RECORDS // 10, 1)))
    xml = made(f"made-up-{RECORDS // 20}.xml", lambda: [marc.xml(catalogue.records(RECORDS // 20, 1))])
    against_yaz(f"{RECORDS:,} made-up COMARC records", binary)
    if (SHARED / "corpus").is_dir():
        against_yaz("The corpus's sound files, joined 25 times", made("real.mrc", real_records))
    against_yaz(f"{RECORDS // 20:,} made-up records in MARCXML", xml, "marcxml")
    compare("A tenth of the file (10x is linear)", {"all": fix(binary, "-j2"), "a tenth": fix(tenth, "-j2")})
    growth("997s in one record (10x is linear)", "copies", lambda size: [f"997 01$f{size - n}$m1-3+3" for n in range(size)])
    growth("Issues in one 997$m (10x is linear)", "issues", lambda size: ["997 01$f1$m" + "+".join(map(str, range(size * 10, 0, -10)))])
    one = made("one.mrc", lambda: [marc.iso(marc.comarc())])
    compare("Start-up", {"yaz-marcdump, one record": f"yaz-marcdump {one}", "marcmend fix, one record": f"{PROGRAM} fix {one}",
                         "marcmend --version": f"{PROGRAM} --version"}, rounds=100)
    print("\nPeak memory with -j2")
    for title, path, times in [("ISO 2709", binary, 1), ("ten times that", binary, 10), ("MARCXML", xml, 1), ("ten times that", xml, 10)]:
        peak_memory(title, path, times)


if __name__ == "__main__":
    main()
