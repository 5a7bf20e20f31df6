#include "report/explain_copy.h"

#include "comarc/holdings.h"
#include "comarc/label.h"
#include "comarc/units.h"
#include "report/prose.h"

#include <stdio.h>

enum { UNITS_SHOWN = 60 };

static void add_subfields(Sheet *sheet, const Field *field, const Copy *copy)
{
    char label[32];
    for (const char *code = copy->serial ? "fdqpuljk" : "fdqpu"; *code != '\0'; code++) {
        const Text value = field_value(field, *code);
        if (value.length > 0) {
            buffer_separate(&sheet->line, "  ");
            buffer_printf(&sheet->line, "$%c %.*s", *code, TEXT_ARG(value));
        }
    }
    const char *lead = "  (no";
    for (const char *code = "fdqpu"; *code != '\0'; code++) {
        if (field_value(field, *code).length == 0) {
            buffer_printf(&sheet->line, "%s $%c", lead, *code);
            lead = "";
        }
    }
    (void)snprintf(label, sizeof label, "%s[%zu]", field->tag, copy->occurrence);
    sheet_line(sheet, label, "%s", lead[0] == '\0' ? ")" : "");
}

static void add_code(Sheet *sheet, const char *label, const CodeList *list, Text code)
{
    const size_t index = code_list_find(list, code);
    if (index != 0 && index != NO_CODE)
        sheet_line(sheet, label, "%.*s: %.*s", TEXT_ARG(code),
                   TEXT_ARG(list->labels[index].length > 0 ? list->labels[index]
                                                           : TEXT("the library's own code")));
}

static void add_placing(Sheet *sheet, const Inspection *inspection, const Copy *copy)
{
    static const char *const MODES[MODE_COUNT] = {"loan", "restricted loan", "no loan",
                                                  "loan, but no self-service"};
    static const char *const SOURCES[] = {"stated", "inferred", "from the library's settings"};
    const Row *row = copy->row;
    const bool listed = dictionary_find(&inspection->settings->loan_periods,
                                        (Text){inspection->identity.kind, 2}) != NULL;
    sheet_line(sheet, "  loan modes", "home %u (%s), reading room %u (%s); %s", copy->modes->home,
               MODES[copy->modes->home], copy->modes->room, MODES[copy->modes->room],
               SOURCES[copy->modes->source]);
    sheet_line(sheet, "  loan period", "%s for material \"%.2s\"; %s",
               inspection->loans_off ? "off" : "ok", inspection->identity.kind,
               listed ? SOURCES[SOURCE_LIBRARY] : "the default");
    if (copy->traits.of[TEST_BLOCKED] != 0)
        sheet_line(sheet, "  restriction", "$u blocks the loan");
    if (row == NULL)
        return;
    buffer_printf(&sheet->line, "row %.*s; ", TEXT_ARG(row->name));
    if (row->source == SOURCE_LIBRARY)
        sheet_line(sheet, "  matches", "%s", SOURCES[SOURCE_LIBRARY]);
    else
        sheet_line(sheet, "  matches", "%s inferred, %.*s confidence",
                   row->source == SOURCE_STATED ? "stated, its counter" : "partly",
                   TEXT_ARG(row->confidence));
    buffer_printf(&sheet->line, "%s (counter %s)", counter_words(row->counter),
                  COUNTER_NAMES[row->counter]);
    if (uses_departments(inspection->settings) &&
        copy->department < inspection->settings->departments.count)
        buffer_printf(&sheet->line, ", in department %.*s",
                      TEXT_ARG(inspection->settings->departments.items[copy->department]));
    sheet_flush(sheet, "  counts as");
}

static void add_units(Sheet *sheet, const Numbering *numbering)
{
    static const char *const BINDINGS[] = {"unbound issue", "bound unit", "bound unit"};
    const uint64_t count = units_count(numbering);
    UnitCursor cursor = {0};
    buffer_printf(&sheet->line, "%s %s%s:", grouped(count).digits,
                  BINDINGS[numbering->binding - '0'], plural(count));
    for (size_t shown = 0; shown < UNITS_SHOWN && shown < count; shown++) {
        buffer_add_string(&sheet->line, shown == 0 || numbering->binding == '0' ? " " : " | ");
        (void)units_next(numbering, &cursor, &sheet->line);
    }
    sheet_line(sheet, "  units", "%s", count > UNITS_SHOWN ? " and so on" : "");
}

static void add_issues(Sheet *sheet, Inspection *inspection, const Copy *copy, bool internal_notes)
{
    Numbering *numbering = &inspection->numbering;
    size_t unused = 0;
    if (internal_notes)
        buffer_add(&sheet->line, copy->numbering);
    else
        add_public_statement(&sheet->line, copy->numbering, &unused);
    sheet_flush(sheet, "  issues ($m)");
    if (!numbering_parse(numbering, copy->numbering, binding_of(inspection, copy)) ||
        !units_are_defined(numbering)) {
        sheet_line(sheet, "  units", "not known: see the findings");
        return;
    }
    add_units(sheet, numbering);
    units_add_gaps(numbering, ',', &sheet->line);
    sheet_flush(sheet, "  not held");
    units_add_gaps(numbering, ';', &sheet->line);
    sheet_flush(sheet, "  never published");
    units_add_gaps(numbering, '+', &sheet->line);
    sheet_line(sheet, "  skipped", "%s", sheet->line.length > 0 ? " (no reason is given)" : "");
    if (numbering->more_expected)
        sheet_line(sheet, "  still expected", "more issues");
    units_add_notes(numbering, false, &sheet->line);
    sheet_flush(sheet, "  public note");
    if (internal_notes)
        units_add_notes(numbering, true, &sheet->line);
    sheet_flush(sheet, "  internal note");
}

void explain_copy(Sheet *sheet, Inspection *inspection, const Copy *copy, bool internal_notes)
{
    const Availability *availability = &inspection->settings->availability;
    add_subfields(sheet, inspected_field(inspection, copy->field), copy);
    add_code(sheet, "  status", &availability->statuses, copy->status);
    add_code(sheet, "  level", &availability->levels, copy->level);
    if (copy->standing == COPY_COUNTED || copy->standing == COPY_NO_ROW)
        add_placing(sheet, inspection, copy);
    buffer_add_string(&sheet->line, copy_is_doubtful(copy) ? "cannot be classified: " : "");
    copy_add_reason(copy, &sheet->line);
    sheet_flush(sheet, copy_is_doubtful(copy) ? "  in doubt" : "  does not count");
    if (copy->numbering.length > 0)
        add_issues(sheet, inspection, copy, internal_notes);
}
