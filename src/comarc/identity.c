#include "comarc/identity.h"

static bool has_subfields(const Field *field)
{
    return text_at(field->body, 2) == SUBFIELD_DELIMITER;
}

/* Status, type, bibliographic level and hierarchical level: $a to $d of 001, leader/05 to /08.
 * Those that the field lacks are left as they are. */
static void read_codes(const Field *field, char *codes)
{
    Subfield subfield;
    for (Text rest = field_subfields(field); subfield_next(&rest, &subfield);) {
        const char code = subfield_code(&subfield);
        const char value = text_at(text_trim(subfield.value), 0);
        if (code >= 'a' && code <= 'd' && is_ascii(value) && value > ' ')
            codes[code - 'a'] = value;
    }
}

Identity identify(const Record *record)
{
    Identity identity = {0};
    char codes[4] = {'\0', record->leader[6], record->leader[7], '\0'};
    Text plain_id = {0};
    for (size_t i = 0; i < record->fields.count; i++) {
        const Field *field = &record->fields.items[i];
        if (field->number > 1)
            continue;
        identity.subfielded |= has_subfields(field);
        if (field->number == 0 && has_subfields(field) && identity.id.length == 0)
            identity.id = field_value(field, 'x');
        else if (field->number == 1 && has_subfields(field))
            read_codes(field, codes);
        else if (field->number == 1 && plain_id.length == 0)
            plain_id = text_trim(field->body);
    }
    identity.id = identity.id.length > 0 ? identity.id : plain_id;
    identity.status = codes[0];
    memcpy(identity.kind, codes + 1, sizeof identity.kind);
    return identity;
}

void make_comarc_leader(Record *record, Findings *findings)
{
    static const char DEFAULT[LEADER_LENGTH + 1] = "00000nam  2200000   450 ";
    const size_t index = record_find(record, 1);
    memcpy(record->leader, DEFAULT, LEADER_LENGTH);
    if (index < record->fields.count && has_subfields(&record->fields.items[index])) {
        read_codes(&record->fields.items[index], record->leader + 5);
        return;
    }
    findings_add(findings, CODE_LEADER_INVALID, at_record(),
                 "the record has no leader, and no 001 with subfields to build one from; it is "
                 "taken for a new monograph (\"nam\")")
        ->repeat = REPEAT_FOLDED;
}
