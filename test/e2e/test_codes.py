"""Every diagnostic has a fixture that triggers it."""

import json

import catalogue
import marc
from harness import Case, read_csv
from marc import comarc, iso

ONE = "1/0,0/0,0,0,0,+0-0,0/0,0,0"
SOUND = iso(comarc("996 _1$f1", f"998 _1$b7$c{ONE}"))
NOTE = comarc("300 __$aabc")


def schema(definition, tag="300", **top):
    return {"schema": {"fields": {tag: definition}, **top}}


def on_a(**rule):
    return schema({"subfields": {"a": rule}})


# code: the input, the place in the log, and what else the run needs
FIXTURES = {
    "record-unreadable": (SOUND + b"junk\x1d", "", {}),
    "record-truncated": (SOUND + SOUND[:-20], "", {}),
    "record-too-long": (marc.xml([comarc("300 __$a" + "x" * 10000)]), "300[1]", {}),
    "record-unconvertible": (comarc("300 __$aa\x07"), "300[1]$a", {"options": ["--to", "marcxml"]}),
    "input-empty": (b"", "", {}),
    "charset-unconvertible": (comarc("300 __$aЖ"), "300[1]$a", {"options": ["--to-charset", "cp1250"]}),
    "record-rebuilt": (b"00000" + SOUND[5:], "", {}),
    "leader-invalid": (SOUND[:10] + b"  " + SOUND[12:], "", {}),
    "field-malformed": (comarc("300 plain"), "300[1]", {}),
    "field-adapted": (comarc("300 $ax"), "300[1]", {"options": ["--to", "json"]}),
    "charset-invalid": (comarc("300 __$ačas", charset="cp1250"), "300[1]$a", {}),
    "charset-unlabelled": (marc.record("245 10$ačas"), "", {"options": ["--to-charset", "cp1250"]}),
    "markup-unclosed": (b"<!-- a ->" + marc.xml([NOTE]) + b"<!-- b -->", "", {}),
    "bytes-skipped": (SOUND + b"\n", "", {}),
    "markup-skipped": (b"<!-- note -->" + marc.xml([NOTE]), "", {}),
    "charset-converted": (comarc("300 __$ačas", charset="cp1250"), "", {"options": ["--from-charset", "cp1250", "--to", "marcxml"]}),
    "field-repeated": (comarc("327 10$aA", "327 10$aB"), "327[2]", {}),
    "field-missing": (comarc(), "300", schema({"required": True})),
    "field-undefined": (comarc(), "000[1]", {"options": ["--schema-rules", "undefinedField"]}),
    "indicator-invalid": (comarc("327 13$aA"), "327[1]", {}),
    "subfield-undefined": (comarc("327 10$aA$bB"), "327[1]$b", {}),
    "subfield-repeated": (comarc("996 _1$f1", "996 _1$f2$f3"), "996[2]$f", {}),
    "subfield-missing": (comarc("327 10$0Vsebina:$a "), "327[1]$a", {}),
    "code-undefined": (comarc("996 _1$f1$p8"), "996[1]$p", {}),
    "codelist-undefined": (NOTE, "300[1]$a", {**on_a(codes="none"), "options": ["--schema-rules", "undefinedCodelist"]}),
    "pattern-mismatch": (NOTE, "300[1]$a", on_a(pattern="^b")),
    "pattern-abandoned": (comarc("300 __$a" + "a" * 60 + "!"), "300[1]$a", on_a(pattern="^(a|aa)+$")),
    "position-missing": (NOTE, "300[1]$a", on_a(positions={"02-03": {}})),
    "count-mismatch": (NOTE, "", {**schema({}, records=2), "options": ["--schema-rules", "countRecord"]}),
    "deprecated": (NOTE, "300[1]", schema({"deprecated": True})),
    "embedded-designation": (comarc("481 _1$12000$aA"), "481[1]$1", {}),
    "embedded-tag": (comarc("482 _1$1700 1$aA"), "482[1]$1", {}),
    "embedded-empty": (comarc("481 _1$12000 $1210  $aA"), "481[1]$1", {}),
    "embedded-misplaced": (comarc("481 _1$1210  $aA$57"), "481[1]$5", {}),
    "embedded-inventory": (comarc("481 _1$12000 $aA$57$91; 2", "996 _1$f1"), "481[1]$9", {"options": ["--library", "7"]}),
    "997m-syntax": (comarc("997 01$f1$m1-"), "997[1]$m", {}),
    "997m-range": (comarc("997 01$f1$m5-3"), "997[1]$m", {}),
    "997m-duplicate": (comarc("997 01$f1", "997 01$f2$m1-3+3"), "997[2]$m", {}),
    "997m-name": (comarc("997 01$f1$msupplement1"), "997[1]$m", {}),
    "997m-binding": (comarc("997 21$f1$m1+2"), "997[1]$m", {}),
    "997m-too-many-units": (comarc("997 01$f1$m1-10001"), "997[1]$m", {"command": "holdings"}),
    "holdings-left-out": (marc.record("200 0_$aT", "996 _1$dn1"), "996[1]", {"command": "holdings"}),
    "997-binding-without-issues": (comarc("997 11$f1"), "997[1]", {}),
    "inventory-duplicate": (comarc("996 _1$f2", "996 _1$f1", "996 _1$f 2"), "996[3]$f", {}),
    "998c-not-computed": (comarc("996 _1$f1$q77", "998 _1$b7"), "998[1]$c", {}),
    "998-ambiguous": (comarc("996 _1$f1", "998 _1$b7", "998 _1$b8"), "998[1]$b", {}),
    "998c-stale": (comarc("996 _1$f1", "998 _1$b7"), "998[1]$c", {"command": "check"}),
    "998c-malformed": (comarc("998 _1$b7$c3"), "998[1]$c", {}),
    "998c-no-holdings": (comarc(f"998 _1$c{ONE}"), "998[1]$c", {}),
    "998c-manual-on-monograph": (comarc("998 _1$c2,1"), "998[1]$c", {}),
    "998-duplicate": (comarc("998 _1$b7", "998 _1$b8", "998 _1$b7"), "998[3]$b", {}),
    "998c-added": (comarc("996 _1$f1"), "998[1]$c", {}),
    "998c-updated": (comarc("996 _1$q1", f"998 _1$c{ONE}"), "998[1]$c", {}),
    "998c-removed": (comarc("996 _1$q9", f"998 _1$c{ONE}"), "998[1]$c", {}),
    "repaired": (comarc("997 21$f1$m1+2"), "997[1]$m", {"options": ["--repair", "all"]}),
    "run-failed": (b"<html>Not found</html>", "", {}),
    "998c-many-changes": (catalogue.records(1100, 1, stale=0.3), "", {}),
    "library-unmatched": ([comarc("996 _1$f1", "998 _1$b7")] * 100, "", {"options": ["--library", "8"]}),
    "warnings-folded": ([comarc("300 plain")] * 21, "", {}),
    "output-kept": (comarc("327 13$aA"), "", {"options": ["--all-or-nothing", "-o", "out"]}),
}


def place(row):
    return row["tag"] + (row["occurrence"] and f"[{row['occurrence']}]") + (row["subfield"] and "$" + row["subfield"])


class Codes(Case):
    def trigger(self, code):
        data, expected_place, needs = FIXTURES[code]
        self.put("input", data if isinstance(data, bytes) else marc.isos(data if isinstance(data, list) else [data]))
        options = list(needs.get("options", []))
        if "schema" in needs:
            options += ["--schema", self.put("schema.json", json.dumps(needs["schema"]))]
        if needs.get("command", "fix") == "fix" and not {"--to", "-o"} & set(options):
            options += ["--to", "iso2709"]
        self.marcmend(needs.get("command", "fix"), "input", "--log", "log.csv", *options)
        rows = [row for row in read_csv(self.get("log.csv")) if row["code"] == code]
        self.assertTrue(rows, self.get("log.csv"))
        self.assertEqual(place(rows[0]), expected_place)
        self.assertIn(f"{code} ({rows[0]['level']})", self.marcmend("codes", code).stdout.decode())

    def test_every_code_has_a_fixture(self):
        self.assertEqual([line.split()[0] for line in self.marcmend("codes").stdout.decode().splitlines()], list(FIXTURES))

    def test_a_sound_record_has_no_finding(self):
        run = self.fix(SOUND)
        self.assertEqual((run.status, run.stderr, run.log, run.output), (0, "", [], SOUND))


for name in FIXTURES:
    setattr(Codes, f"test_{name}", lambda self, code=name: self.trigger(code))
