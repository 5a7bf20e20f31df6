#include "comarc/summary.h"

#include "base/utf8.h"

static void take_value(Summary *summary, Text value, size_t index)
{
    const bool blank = text_trim(value).length == 0;
    if (text_trim(summary->value).length > 0) {
        summary->two_values |= !blank;
    } else if (!blank || summary->value_index == NO_SUBFIELD) {
        summary->value = value;
        summary->value_index = index;
    }
}

void summary_read(Inspection *inspection, size_t field)
{
    if (!VECTOR_RESERVE(inspection->pool, &inspection->summaries, inspection->summaries.count + 1))
        return;
    Summary *summary = &inspection->summaries.items[inspection->summaries.count++];
    *summary = (Summary){.field = field, .value_index = NO_SUBFIELD, .insert_index = NO_SUBFIELD};
    Text rest = field_subfields(inspected_field(inspection, field));
    Subfield subfield;
    size_t index = 0;
    for (; subfield_next(&rest, &subfield); index++) {
        const char code = subfield_code(&subfield);
        if (code == 'c') {
            take_value(summary, subfield.value, index);
            continue;
        }
        summary->has_more |= text_trim(subfield.value).length > 0;
        if (code == 'b' && summary->library.length == 0)
            summary->library = text_trim(subfield.value);
        if (is_letter(code) && to_lower(code) > 'c')
            summary->insert_index = smaller(summary->insert_index, index);
    }
    summary->insert_index = smaller(summary->insert_index, index);
    summary->form = counts_parse(summary->value, &summary->counts);
}

static void check_duplicates(Inspection *inspection)
{
    Keys *keys = &inspection->libraries;
    keys->count = 0;
    for (size_t i = 0; i < inspection->summaries.count; i++) {
        const Summary *summary = &inspection->summaries.items[i];
        if (summary->library.length > 0)
            VECTOR_PUSH(inspection->pool, keys, ((Key){summary->library, summary->field}));
    }
    keys_sort(keys);
    for (size_t i = 1; i < keys->count; i++) {
        if (text_equal(keys->items[i].text, keys->items[i - 1].text))
            findings_add(inspection->findings, CODE_998_DUPLICATE,
                         at_subfield(keys->items[i].index, TEXT("b")),
                         "an earlier 998 is also for the library " QUOTED,
                         QUOTE(keys->items[i].text));
    }
}

void check_summaries(Inspection *inspection)
{
    for (size_t i = 0; i < inspection->summaries.count; i++) {
        const Summary *summary = &inspection->summaries.items[i];
        const Place place = at_subfield(summary->field, TEXT("c"));
        if (summary->form == FORM_MALFORMED)
            findings_add(inspection->findings, CODE_998C_MALFORMED, place,
                         "the value is " QUOTED "; expected the form 0/0,0/0,0,0,0,+0-0,0/0,0,0",
                         QUOTE(summary->value));
        if (!inspection->serial && counts_any_manual(&summary->counts))
            findings_add(inspection->findings, CODE_998C_MANUAL_ON_MONOGRAPH, place,
                         "element 7 is set in " QUOTED ", but the record is not a serial",
                         QUOTE(summary->value));
    }
    if (inspection->summaries.count > 1)
        check_duplicates(inspection);
}
