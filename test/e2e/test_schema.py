"""Avram schemas on MARC records."""

import json

from harness import Case
from marc import comarc, record


class Schemas(Case):
    def findings(self, item, fields, *options, **top):
        run = self.fix(item, "--schema", self.put("s.json", json.dumps({"fields": fields, **top})), *options)
        self.assertLess(run.status, 2, run.stderr)
        return [(row["code"], row["tag"] + row["subfield"]) for row in run.log]

    def test_own_definitions_win_and_the_rest_stay(self):
        item = comarc("327 99$bA", "327 99$bB", "481 91$12000 $aA")
        self.assertEqual(self.findings(item, {"327": {"repeatable": True}}), [("indicator-invalid", "481")])

    def test_the_leader_under_either_name(self):
        for name in ["LDR", "LEADER"]:
            self.assertEqual(self.findings(comarc(), {name: {"positions": {"05": {"codes": {"c": {}}}}}}), [("code-undefined", "LDR")])

    def test_codelists_flags_and_positions_count_characters(self):
        rule = {"positions": {"01": {"codes": "letters"}, "02-05": {"flags": {"ab": {}, "čd": {"deprecated": True}}}}}
        top = {"codelists": {"letters": {"codes": {"ž": "label"}}}}
        for text, expected in [("ëžabab", []), ("ëžabčd", ["deprecated"]), ("ëzabba", ["code-undefined"] * 2), ("ëžab", ["position-missing"])]:
            found = self.findings(comarc(f"105 __$a{text}"), {"105": {"subfields": {"a": rule}}}, **top)
            self.assertEqual([code for code, _ in found], expected)

    def test_record_types(self):
        fields = {"008": {"types": {"BK": {"pattern": "^b"}, "g": {"pattern": "^g"}}},
                  "007": {"repeatable": True, "types": {"t": {"pattern": "^ta"}}}}
        book = record("007 ta", "007 vd", "008 b", "245 00$aT")
        self.assertEqual(self.findings(book, fields), [])
        self.assertEqual(self.findings(book._replace(leader=b"00000ngm  2200000   4500"), fields), [("pattern-mismatch", "008")])

    def test_subfields_after_a_designation_belong_to_the_embedded_field(self):
        fields = {"461": {"subfields": {"1": {"repeatable": True}, "a": {"pattern": "^host"}, "t": {"required": True}}},
                  "210": {"subfields": {"d": {"pattern": "^[0-9]+$"}}}}
        self.assertEqual(self.findings(comarc("461 _1$12001 $aA$aB$1210  $aP$d1990$1210  $d1991"), fields), [])
        self.assertEqual(self.findings(comarc("461 _1$1210  $dsoon"), fields), [("pattern-mismatch", "461d")])
        self.assertEqual(self.findings(record("245 00$aT", "461 _1$1uri$aA$tT"), fields), [("pattern-mismatch", "461a")])

    def test_rules_can_be_turned_off_and_on(self):
        fields = {"300": {"required": True}, "200": {"total": 2}}
        self.assertEqual(self.findings(comarc(), fields, "--schema-rules=-missingField,countField"), [("count-mismatch", "200")])

    def test_no_pattern_hangs_the_run(self):
        item = comarc("300 __$a" + "a" * 9000 + "!")
        for pattern in ["(a+)+$", "(a*)*b|x", "(.*a){20}b|x", "(?=a*)a*a*a*[xy]"]:
            self.assertIn(self.findings(item, {"300": {"subfields": {"a": {"pattern": pattern}}}})[0][0], ["pattern-abandoned", "pattern-mismatch"])

    def test_a_bad_schema_names_the_file_and_the_place(self):
        for text, words in [('{"fields":\n {"200": }}', "s.json:2:"), ("{}", 's.json: top level: an Avram schema must have "fields"'),
                            ('{"fields": {"200": {"repeatible": true}}}', 'field 200: unknown key "repeatible"; did you mean "repeatable"?'),
                            ('{"fields": {"200": {"required": "yes"}}}', 'field 200: "required" must be true or false'),
                            ('{"fields": {"200": {"subfields": {"a": {"pattern": "("}}}}}', "field 200, subfield a: the pattern"),
                            ('{"fields": {"008": {"positions": {"0-3": {}, "2": {}}}}}', "position 2: it overlaps")]:
            run = self.fix(comarc(), "--schema", self.put("s.json", text).name)
            self.assertEqual((run.status, run.output), (2, None))
            self.assertIn(words, run.stderr)
