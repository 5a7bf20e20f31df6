"""Rewrites the list of diagnostics in the manual page from the program's catalogue.

Usage: codes_to_man.py PROGRAM PAGE
"""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

MARK = '.\\" The list is written by "make docs".\n'


def sentences(text):
    for sentence in re.split(r"(?<=\.) (?=[A-Z-])", " ".join(text.split())):
        for line in textwrap.wrap(sentence, 78, break_on_hyphens=False):
            yield "\\&" * line.startswith(".") + line.replace("--", "\\-\\-")


def main(program, page):
    listing = subprocess.run([program, "codes", "-v"], check=True, capture_output=True, text=True).stdout
    lines = [".Bl -tag -width Ds"]
    for name, level, meaning, remedy in re.findall(r"(\S+) \((\w+)\)\n  Meaning:(.*?)What to do:(.*?)(?:\n\n|\Z)", listing, re.S):
        lines += [f".It Sy {name} Pq {level}", *sentences(meaning), *([] if remedy.strip() == "Nothing." else sentences(remedy))]
    before, after = page.read_text().split(MARK)
    page.write_text(before + MARK + "\n".join(lines) + "\n" + after[after.index(".El\n"):])


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
