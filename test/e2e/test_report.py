"""The HTML report's content. How it looks is tested in test/browser."""

from harness import Case
from marc import comarc


class Report(Case):
    def page(self, items, *options):
        self.fix(items, "--report", "report.html", *options)
        return self.get("report.html").decode()

    def test_it_has_the_verdict_the_fault_and_the_change(self):
        page = self.page([comarc("997 01$f1$mбр.\\1-3+3<<secret>>", "998 _1$c0/0,0/0,0,1,0,+0-0,0/0,0,0", id="<script>x")])
        for words in ["Needs attention: 1 error and 0 warnings", "бр.\\1-3+<mark>3</mark>", "List each issue once", "&lt;script&gt;x",
                      "<mark>1/0</mark>,0/0,0,<mark>0</mark>", '<th>for loan: home</th><td class="number">0</td><td class="number">1</td>',
                      '<th>not for loan</th><td class="number">1</td><td class="number">0</td>']:
            self.assertIn(words, page)
        self.assertNotRegex(page, r"<script|secret|https?:|src=|url\(")

    def test_a_clean_run(self):
        self.assertIn("All is well", self.page([comarc()]))

    def test_it_says_when_the_output_was_kept(self):
        self.assertIn("was not replaced", self.page([comarc("327 99$aA")], "--all-or-nothing"))

    def test_its_size_does_not_follow_the_findings(self):
        page = self.page([comarc("997 01$f1$m5-3")] * 20000)
        self.assertIn("The log has 19,995 more", page)
        self.assertLess(len(page), 50000)
