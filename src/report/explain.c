#include "report/explain.h"

#include "comarc/display.h"
#include "report/explain_copy.h"
#include "report/log.h"
#include "report/prose.h"

#include <inttypes.h>
#include <stdio.h>

static void add_identity(Sheet *sheet, const Inspection *inspection)
{
    static const char *const PROFILES[] = {"COMARC",
                                           "UNIMARC: 996 to 998 are left alone (see --profile)",
                                           "MARC 21 or its kin: only the structure is checked"};
    const Record *record = inspection->record;
    const size_t title = record_find(record, inspection->profile == PROFILE_OTHER ? 245 : 200);
    if (title < record->fields.count)
        buffer_add(&sheet->line, field_value(&record->fields.items[title], 'a'));
    sheet_flush(sheet, "title");
    sheet_line(sheet, "kind", "%s, type and level \"%.2s\"",
               inspection->serial ? "serial" : "monograph", inspection->identity.kind);
    sheet_line(sheet, "rules", "%s", PROFILES[inspection->profile]);
}

static const char *unit_of(const Inspection *inspection, size_t counter, uint64_t count)
{
    if (inspection->serial && !counter_is_manual(counter))
        return count == 1 ? "year" : "years";
    return count == 1 ? "copy" : "copies";
}

static void add_label(Sheet *sheet, const Inspection *inspection, Text value)
{
    Counts counts;
    Counter first = COUNTER_COUNT;
    const Label label = label_of_value(inspection, value, &counts, &first);
    for (size_t counter = 0; counter < COUNTER_COUNT; counter++) {
        if (counts.of[counter] > 0)
            sheet_line(sheet, "", "%-2s = %s %s, %s%s", COUNTER_NAMES[counter],
                       grouped(counts.of[counter]).digits,
                       unit_of(inspection, counter, counts.of[counter]),
                       counter_words((Counter)counter),
                       counter_is_manual(counter) ? " (entered by hand)" : "");
    }
    buffer_add_string(&sheet->line, label_words(label));
    if (first != COUNTER_COUNT)
        buffer_printf(&sheet->line, " (%s %s)", grouped(counts.of[first]).digits,
                      unit_of(inspection, first, counts.of[first]));
    sheet_line(sheet, "availability", "%s",
               inspection->serial && label != LABEL_NO_HOLDINGS ? "; see the years" : "");
}

static void add_outcome(Sheet *sheet, const Inspection *inspection, const Outcome *outcome)
{
    const Text old_value = outcome_old_value(outcome);
    const Text new_value = outcome_value(inspection, outcome);
    buffer_add(&sheet->line, outcome->library);
    sheet_flush(sheet, "library");
    sheet_line(sheet, "old", "%.*s", TEXT_ARG(old_value.length > 0 ? old_value : TEXT("none")));
    sheet_line(sheet, "new", "%.*s%s", TEXT_ARG(new_value.length > 0 ? new_value : TEXT("none")),
               outcome->changed ? "" : " (unchanged)");
    add_label(sheet, inspection, new_value);
}

static void add_summaries(Sheet *sheet, const Inspection *inspection)
{
    sheet_heading(sheet, "Summary (998$c)");
    for (size_t i = 0; i < inspection->outcomes.count; i++)
        add_outcome(sheet, inspection, &inspection->outcomes.items[i]);
    if (!inspection->undecided && inspection->outcomes.count == 0)
        add_label(sheet, inspection, NO_TEXT);
    if (!inspection->undecided)
        return;
    sheet_line(sheet, "not computed", "%s",
               inspection->settings->local && !inspection->serial
                   ? "at the local level, only serials have a 998$c"
                   : "it is not known which 998 the holdings belong to");
    for (size_t i = 0; i < inspection->summaries.count; i++)
        add_outcome(sheet, inspection,
                    &(Outcome){.library = inspection->summaries.items[i].library,
                               .summary = &inspection->summaries.items[i]});
}

static void add_notes(Sheet *sheet, Inspection *inspection)
{
    Buffer *note = &inspection->text;
    bool headed = false;
    for (size_t i = 0; i < inspection->record->fields.count; i++) {
        const Field *field = inspected_field(inspection, i);
        if (field->number != 327 && field->number != 481 && field->number != 482)
            continue;
        if (!headed)
            sheet_heading(sheet, "Notes, as displayed");
        headed = true;
        note->length = 0;
        if (field->number == 327)
            display_contents(field, inspection->profile == PROFILE_COMARC, note);
        else if (text_at(field_prefix(field), 1) == '1')
            display_bound_with(field, note);
        else
            buffer_add_string(note, "(not displayed, as indicator 2 is not 1)");
        const char *label = field->tag;
        for (Text rest = buffer_text(note); rest.length > 0; label = "") {
            buffer_add(&sheet->line, text_cut(&rest, '\n'));
            sheet_flush(sheet, label);
        }
    }
}

static void add_findings(Sheet *sheet, const Settings *settings, const Visit *visit)
{
    const Findings *findings = &visit->results->findings;
    size_t shown = 0;
    sheet_heading(sheet, "Findings");
    for (size_t i = visit->first_finding; i < findings->list.count; i++) {
        const LogEntry entry = {NULL, findings, &findings->list.items[i]};
        const Diagnostic *kind = diagnostic(entry.finding->code);
        if (settings_ignore(settings, entry.finding->code, entry.finding->tag))
            continue;
        log_add_place(&sheet->line, entry, buffer_add);
        buffer_separate(&sheet->line, ": ");
        sheet_line(sheet, level_name(kind->level), "%.*s [%s]",
                   TEXT_ARG(finding_text(findings, entry.finding->message)), kind->name);
        shown++;
    }
    buffer_add_string(sheet->out, shown == 0 ? "  none\n" : "");
}

static void add_inspection(Sheet *sheet, Inspection *inspection, bool internal_notes)
{
    add_identity(sheet, inspection);
    if (inspection->profile == PROFILE_COMARC) {
        sheet_heading(sheet, "Holdings");
        buffer_add_string(sheet->out, inspection->copies.count == 0 ? "  none\n" : "");
        for (size_t i = 0; i < inspection->copies.count; i++) {
            buffer_add_string(sheet->out, i == 0 ? "" : "\n");
            explain_copy(sheet, inspection, &inspection->copies.items[i], internal_notes);
        }
        add_summaries(sheet, inspection);
    }
    if (inspection->profile != PROFILE_OTHER)
        add_notes(sheet, inspection);
}

void explain_visit(void *explanation, const Visit *visit)
{
    Explanation *wanted = explanation;
    if (wanted->id != NULL ? !text_is(visit->id, wanted->id)
                           : visit->piece->number != wanted->number)
        return;
    Buffer *out = &visit->results->output;
    Sheet sheet = {out, {.pool = out->pool}};
    buffer_printf(out, "%sRecord %" PRIu64 ", at byte %" PRIu64 "\n",
                  wanted->found++ > 0 ? "\n" : "", visit->piece->number, visit->piece->offset);
    buffer_add(&sheet.line, visit->id);
    sheet_flush(&sheet, "id");
    if (visit->inspection != NULL)
        add_inspection(&sheet, visit->inspection, wanted->internal_notes);
    add_findings(&sheet, wanted->settings, visit);
    visit->results->enough = wanted->id == NULL; /* an id may occur again */
}
