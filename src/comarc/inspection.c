#include "comarc/inspection.h"

void inspection_init(Inspection *inspection, Pool *pool, const Settings *settings, bool dry_run)
{
    *inspection = (Inspection){.settings = settings,
                               .dry_run = dry_run,
                               .pool = pool,
                               .edits.values.pool = pool,
                               .numbering.messages.pool = pool,
                               .values.pool = pool,
                               .text.pool = pool};
    schema_check_init(&inspection->schema, pool, settings->schema_slots, settings->schema_rules);
}

bool may_repair(const Inspection *inspection, Repair repair)
{
    return inspection->settings->repairs[repair] && !inspection->dry_run;
}

void repair_subfield(Inspection *inspection, Place place, size_t subfield, Text old_value,
                     Text new_value, const char *message)
{
    edits_add(&inspection->edits,
              (Edit){.kind = EDIT_SET, .field = place.field, .subfield = subfield}, new_value);
    finding_set_change(inspection->findings,
                       findings_add(inspection->findings, CODE_REPAIRED, place, "%s", message),
                       old_value, new_value);
}

static int by_text(const void *one, const void *other)
{
    const Key *left = one;
    const Key *right = other;
    const int order = text_compare(left->text, right->text);
    return order != 0 ? order : compare_sizes(left->index, right->index);
}

void keys_sort(Keys *keys)
{
    VECTOR_SORT(keys, by_text);
}
