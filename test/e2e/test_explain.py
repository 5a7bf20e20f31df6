"""explain and holdings."""

import csv
import json

import marc
from catalogue import value
from harness import ROOT, Case, read_csv
from marc import comarc, iso


class Explain(Case):
    def explain(self, item, *options):
        """The text on one line, once it is known to fit 80 columns."""
        result = self.marcmend("explain", "-", "--record", "1", *options, input=iso(item))
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertLessEqual(max(map(len, result.stdout.decode().splitlines())), 80)
        return " ".join(result.stdout.decode().split())

    def test_each_copy_is_traced_to_its_row(self):
        settings = self.put("s.ini", "[library]\ntextbook-sublocations = US\n[loan-modes]\nblank/3 = 1, 2\n[loan-periods]\nam = 21d")
        text = self.explain(comarc("996 _1$f1", "996 _1$f2$p3", "996 _1$dn1", "996 _1$f3$q9", "996 _1$dlUS", "996 _1$f4$u0"), "-c", settings)
        for words in ["996[1] $f 1 (no $d $q $p $u) loan modes home 0 (loan), reading room 0 (loan); inferred",
                      'ok for material "am"; from the library\'s settings', "row 1; stated", "for loan: home (counter 1a)",
                      "home 1 (restricted loan), reading room 2 (no loan); from the library's settings", "row 3;",
                      "row 15; partly inferred, low confidence", "does not count it is withdrawn", '"US" is for textbooks',
                      "$u blocks the loan matches row 9", "old none new " + value({"1a": 1, "2a": 1, "4": 1, "9": 1})]:
            self.assertIn(words, text)

    def test_the_availability_label(self):
        for lines, level, words in [(["996 _1$q1", "996 _1$q2", "996 _1$q3"], "m", "in preparation (2 copies)"),
                                    (["997 01$f1$p4"], "s", "for loan: reading room (1 year); see the years"),
                                    (["998 _1$c0,2"], "s", "for loan: reading room (2 copies)"), (["996 _1$dn1"], "m", "ask at the library"),
                                    (["856 40$uhttp://example.org", "996 _1$dn1"], "m", "online"), (["017 __$ax$2doi"], "m", "online"),
                                    (["001 __$ap"], "m", "not yet published"), ([], "a", "see the publication"), ([], "m", "no holdings")]:
            self.assertIn("availability " + words, self.explain(comarc(*lines, level=level)))

    def test_issues_and_gaps(self):
        item = comarc("997 11$f1$mno.\\,3-4+5;7#<torn><<secret>>", "997 01$f2$m1-999999999", "997 01$f3$m1<<secret>>+1")
        text = self.explain(item)
        for words in ["2 bound units: 3-4 | 5;7 not held 1-2 never published 6 still expected", "public note torn", "999,999,999 unbound issues"]:
            self.assertIn(words, text)
        self.assertNotIn("secret", text)
        self.assertIn("internal note secret", self.explain(item, "--internal-notes"))

    def test_notes_as_displayed(self):
        for line, words in [("327 10$0Vsebina:$aA$aB", "Vsebina: A ; B"), ("327 12$aA.$aB$aC", "327 A. B. C"),
                            ("481 _1$12000 $aA$eB$fC$57$1205  $a2. izd.$1210  $aPtuj$cD$d1843",
                             "Also bound in this volume: A : B / C. - 2. izd. - Ptuj : D, 1843"),
                            ("481 _0$12000 $aA", "not displayed"), ("327 10$a" + "ж" * 200 + "\x1b", "\\x1B")]:
            self.assertIn(words, self.explain(comarc(line)))
        self.assertRegex(self.marcmend("explain", "--id", "1", input=iso(comarc("327 11$aA$aB"))).stdout, rb" A\n +B\n")

    def test_finding_the_record(self):
        self.put("in", marc.isos([comarc("998 _1$b7", id="a"), comarc("996 _1$f1", "998 _1$b8", id="b")]) + b"00999nam")
        self.assertIn(b"[998-ambiguous]", self.marcmend("explain", "in", "--id", "b").stdout)
        self.assertIn(b"[record-truncated]", self.marcmend("explain", "in", "--record", "3").stdout)
        missing = self.marcmend("explain", "in", "--id", "c")
        self.assertEqual((missing.returncode, missing.stderr), (2, b"marcmend: in has no record with the id c\n"))


class Holdings(Case):
    def rows(self, items, *options):
        self.result = self.marcmend("holdings", *options, input=marc.isos(items))
        return read_csv(self.result.stdout)

    def test_units_of_every_worked_case(self):
        with open(ROOT / "test/cases/997m.tsv", encoding="utf-8", newline="") as table:
            cases = list(csv.reader(table, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]
        rows = self.rows([comarc(f"997 {binding}1$f1$m{statement}") for _, binding, statement, _, _ in cases])
        for number, (_, _, _, finding, units) in enumerate(cases, 1):
            self.assertEqual([row["unit"] for row in rows if row["record"] == str(number)], units.split() or [""])
            if finding:
                self.assertRegex(self.result.stderr.decode(), rf":{number}: .*\[{finding}\]")

    def test_the_columns_in_both_formats(self):
        items = [comarc("327 99$aA", "996 _1$dlP\\n1$f=1$q+$p4", "997 11$f2$lSer.\\2$jVol.\\3$k1990$m1,3-4;7<torn>", "997 01$f3$q9", id="9")]
        rows = self.rows(items)
        self.assertEqual((self.result.returncode, self.result.stderr), (0, b""))
        self.assertEqual(",".join(rows[0]), "record,id,tag,occurrence,inventory,call_number,sublocation,status,level,counter,"
                                            "volume,year,unit,bound,missing,unpublished,note")
        self.assertEqual(["|".join(row.values()) for row in rows],
                         ["1|9|996|1|'=1|lP\\n1|P|+|4|6a|||||||", "1|9|997|1|2|||||1a|Ser.\\2, Vol.\\3|1990|1,3-4;7|yes|2|5-6|torn",
                          "1|9|997|2|3|||9||||||no|||"])
        self.marcmend("holdings", "-o", "rows.jsonl", input=marc.isos(items))
        self.assertEqual([json.loads(line) for line in self.get("rows.jsonl").splitlines()], [{**rows[0], "inventory": "=1"}, *rows[1:]])

    def test_internal_notes_stay_out_even_of_faulty_statements(self):
        items = [comarc(f"997 01$f1$m{statement}") for statement in ["1<a><<secret>>", "1-<<secret>>", "1<<secret", "1<a<<secret>>>"]]
        self.assertEqual(len(self.rows(items)), 4)
        self.assertNotIn(b"secret", self.result.stdout + self.result.stderr)
        self.assertEqual(self.rows(items, "--internal-notes")[0]["note"], "a; secret")

    def test_a_faulty_statement_keeps_its_public_notes(self):
        self.assertEqual(self.rows([comarc("997 01$f1$m1-3<torn>+3<<secret>>")])[0]["note"], "torn; $m not split into units: 1-3...")

    def test_the_limit_on_units(self):
        self.assertEqual([len(self.rows([comarc(f"997 01$f1$m1-{last}")])) for last in (10000, 10001, 999999999)], [10000, 1, 1])

    def test_no_rows_do_not_replace_a_file(self):
        self.put("items.csv", "old")
        result = self.marcmend("holdings", "-o", "items.csv", input=iso(marc.record("245 00$aT", "996 __$f1")))
        self.assertEqual(self.get("items.csv"), b"old")
        self.assertIn(b"no rows", result.stderr)
