/* Reads one MARC-in-JSON record, in UTF-8. */
#include "marc/intake.h"

#include "base/json.h"

static void read_value(Intake *intake, const json_t *value)
{
    if (!json_is_string(value))
        intake_refuse(intake, "a value in field %s is not a string", intake_tag(intake));
    intake_text(intake, json_text(value));
}

static void read_subfields(Intake *intake, const json_t *subfields)
{
    if (subfields != NULL && !json_is_array(subfields))
        intake_refuse(intake, "the \"subfields\" of field %s are not an array", intake_tag(intake));
    for (size_t i = 0; i < json_array_size(subfields); i++) {
        json_t *subfield = json_array_get(subfields, i);
        void *only = json_object_iter(subfield);
        if (json_object_size(subfield) != 1 || json_object_iter_key(only)[0] == '\0') {
            intake_refuse(intake, "a subfield of field %s is not an object with one code",
                          intake_tag(intake));
            return;
        }
        intake_subfield(intake, text_of(json_object_iter_key(only)));
        read_value(intake, json_object_iter_value(only));
    }
}

static void read_data_field(Intake *intake, json_t *field)
{
    Text indicators[INDICATOR_LIMIT] = {0};
    for (Member member = {0}; json_next_member(field, &member);) {
        const size_t number = indicator_number(text_of(member.key));
        if (number > 0 && (json_is_string(member.value) || json_is_null(member.value)))
            indicators[number - 1] = json_text(member.value);
        else if (strcmp(member.key, "subfields") != 0)
            intake_refuse(intake,
                          "field %s has \"%s\", where indicators as strings and "
                          "\"subfields\" are expected",
                          intake_tag(intake), member.key);
    }
    intake_indicators(intake, indicators);
    read_subfields(intake, json_object_get(field, "subfields"));
}

static void read_fields(Intake *intake, const json_t *fields)
{
    if (!json_is_array(fields))
        intake_refuse(intake, "the record has no \"fields\" array");
    for (size_t i = 0; i < json_array_size(fields); i++) {
        json_t *field = json_array_get(fields, i);
        if (json_object_size(field) != 1) {
            intake_refuse(intake, "entry %zu of \"fields\" is not an object with one tag", i + 1);
            return;
        }
        void *only = json_object_iter(field);
        intake_field(intake, text_of(json_object_iter_key(only)));
        if (json_is_object(json_object_iter_value(only)))
            read_data_field(intake, json_object_iter_value(only));
        else
            read_value(intake, json_object_iter_value(only));
    }
}

void read_json(Intake *intake, Text bytes)
{
    json_error_t problem;
    json_t *record =
        json_parse(intake->scratch.pool, bytes, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &problem);
    if (record == NULL) {
        intake_refuse(intake, "the JSON is not valid at line %d, column %d of the record: %s",
                      problem.line, problem.column, problem.text);
        return;
    }
    for (Member member = {0}; json_next_member(record, &member);) {
        if (strcmp(member.key, "leader") == 0 && json_is_string(member.value))
            intake_leader(intake, json_text(member.value));
        else if (strcmp(member.key, "fields") != 0)
            intake_skip(intake, "key", text_of(member.key));
    }
    read_fields(intake, json_object_get(record, "fields"));
    json_decref(record);
}
