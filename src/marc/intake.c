#include "marc/intake.h"

#include "base/utf8.h"
#include "marc/cut.h"
#include "marc/iso2709.h"

void intake_init(Intake *intake, Pool *pool)
{
    *intake = (Intake){.scratch.pool = pool, .attributes.pool = pool};
    builder_init(&intake->builder, pool);
}

void intake_start(Intake *intake, Findings *findings)
{
    builder_start(&intake->builder);
    intake->attributes.length = 0;
    intake->findings = findings;
    intake->refused = false;
}

static size_t open_field(const Intake *intake)
{
    return intake->builder.record.fields.count - 1; /* NO_FIELD before the first */
}

const char *intake_tag(const Intake *intake)
{
    return open_field(intake) == NO_FIELD
               ? ""
               : intake->builder.record.fields.items[open_field(intake)].tag;
}

void intake_refuse(Intake *intake, const char *format, ...)
{
    if (intake->refused)
        return;
    intake->refused = true;
    va_list arguments;
    va_start(arguments, format);
    (void)findings_vadd(intake->findings, CODE_RECORD_UNREADABLE, at_record(), format, arguments);
    va_end(arguments);
}

void intake_skip(Intake *intake, const char *what, Text name)
{
    findings_add(intake->findings, CODE_MARKUP_SKIPPED, at_record(),
                 "skipped the %s " QUOTED ", which is not MARC (said once per file)", what,
                 QUOTE(name))
        ->repeat = REPEAT_ONCE;
}

void intake_blank_line(Intake *intake, Text rest)
{
    if (!line_is_blank(text_cut_line(&rest)))
        findings_add(intake->findings, CODE_RECORD_REBUILT, at_record(),
                     "a blank line stands after field %s; what follows cannot begin a record, so "
                     "it was kept in this one",
                     intake_tag(intake));
}

bool has_separator(Text text)
{
    bool found = false;
    for (size_t i = 0; i < text.length; i++)
        found |= text.data[i] >= RECORD_TERMINATOR && text.data[i] <= SUBFIELD_DELIMITER;
    return found;
}

/* Text has no directory, and other programs expect the usual widths in the one that it gets. */
static void mend_leader(Intake *intake, Text written)
{
    Record *record = &intake->builder.record;
    const EntryMap map = iso2709_entry_map(record->leader);
    Finding *finding = NULL;
    if (written.length < LEADER_LENGTH - 1) { /* UNIMARC's ends in a blank, which editors trim */
        memcpy(record->leader + 10, "22", 2);
        finding =
            findings_add(intake->findings, CODE_LEADER_INVALID, at_record(),
                         "the leader has %zu characters, not 24; it was filled up", written.length);
    } else if (map.length != 4 || map.start != 5) {
        finding = findings_add(intake->findings, CODE_LEADER_INVALID, at_record(),
                               "leader/20-22 is \"%.3s\"; it was set to the usual \"450\"",
                               record->leader + 20);
    } else {
        return;
    }
    memcpy(record->leader + 20, "450", 3);
    finding_set_change(intake->findings, finding, written, record_leader(record));
}

void intake_leader(Intake *intake, Text leader)
{
    Record *record = &intake->builder.record;
    while (leader.length > LEADER_LENGTH && is_space(leader.data[leader.length - 1]))
        leader = text_slice(leader, 0, leader.length - 1);
    if (leader.length > LEADER_LENGTH)
        leader = text_trim(leader);
    if (record->has_leader)
        intake_refuse(intake, "the record has two leaders");
    if (leader.length > LEADER_LENGTH || has_separator(leader))
        intake_refuse(intake, "the leader should be 24 characters, not " QUOTED, QUOTE(leader));
    if (intake->refused || text_trim(leader).length == 0)
        return;
    record->has_leader = true;
    memset(record->leader, ' ', LEADER_LENGTH);
    memcpy(record->leader, leader.data, leader.length);
    mend_leader(intake, leader);
}

void intake_field(Intake *intake, Text tag)
{
    if (tag.length != 3 || has_separator(tag)) {
        intake_refuse(intake, "a tag should be three characters, not " QUOTED, QUOTE(tag));
        tag = TEXT("???");
    }
    builder_field(&intake->builder, tag.data);
}

size_t indicator_number(Text key)
{
    return key.length == 4 && text_starts_with(key, "ind") && is_digit(key.data[3])
               ? (size_t)(key.data[3] - '0')
               : 0;
}

void intake_indicators(Intake *intake, const Text *indicators)
{
    size_t count = INDICATOR_LIMIT;
    while (count > 2 && indicators[count - 1].length == 0)
        count--;
    for (size_t i = 0; i < count; i++) {
        intake_text(intake, indicators[i].length == 0 ? TEXT(" ") : indicators[i]);
        if (indicators[i].length == 0 && !intake->refused)
            findings_add(intake->findings, CODE_FIELD_ADAPTED, at_field(open_field(intake)),
                         "indicator %zu is missing and was read as blank", i + 1)
                ->repeat = REPEAT_FOLDED;
    }
}

void intake_subfield(Intake *intake, Text code)
{
    if (utf8_first(code).length != code.length || has_separator(code))
        intake_refuse(intake, "a subfield code in field %s should be one character, not " QUOTED,
                      intake_tag(intake), QUOTE(code));
    builder_subfield(&intake->builder, code);
}

void intake_text(Intake *intake, Text text)
{
    if (has_separator(text))
        intake_refuse(intake, "field %s has one of ISO 2709's separators inside a value",
                      intake_tag(intake));
    buffer_add(&intake->builder.data, text);
}

Record *intake_finish(Intake *intake)
{
    Record *record = builder_finish(&intake->builder);
    if (record->fields.count == 0)
        intake_refuse(intake, "the record has no fields");
    record->attributes = buffer_text(&intake->attributes);
    return record;
}
