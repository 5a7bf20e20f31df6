#include "engine/decoding.h"

#include "base/utf8.h"

/* UTF-8 with a few damaged characters, rather than another charset. */
static bool is_mostly_utf8(Text text)
{
    size_t valid = 0;
    size_t invalid = 0;
    for (size_t at = 0; at < text.length; at++) {
        if (is_ascii(text.data[at]))
            continue;
        const size_t length = utf8_first(text_from(text, at)).length;
        valid += length > 1;
        invalid += length == 1;
        at += length - 1;
    }
    return valid >= invalid;
}

/* `*sure` is false if it is only the label's word, which is often wrong. */
static const Charset *choose_charset(const Reading *reading, Survey survey, bool *sure)
{
    *sure = true;
    if (reading->charset != NULL)
        return reading->charset;
    /* MARC-8 can write whole scripts in ASCII bytes. */
    if (survey.plain || (survey.utf8 && !survey.ascii))
        return charset_utf8();
    if (!survey.ascii && is_mostly_utf8(reading->record->data))
        return charset_utf8();
    const Charset *label = charset_of_label(reading->record);
    *sure = false;
    return survey.ascii && (label == NULL || label->kind != CHARSET_MARC8) ? charset_utf8() : label;
}

static void report_invalid(const Decoding *decoding, Text value, bool sure, Findings *findings)
{
    const bool labelled = decoding->charset != NULL;
    if (sure)
        findings_add(findings, CODE_CHARSET_INVALID, decoding->fault,
                     "the text " QUOTED " is not valid %s", QUOTE(value), decoding->charset->name)
            ->repeat = REPEAT_FOLDED;
    else
        findings_add(
            findings, CODE_CHARSET_INVALID, decoding->fault,
            "the text " QUOTED " is not UTF-8, and the record's label %s%s; --from-charset is "
            "needed to read it (said once per file)",
            QUOTE(value), labelled ? "wrongly says " : "names no other charset that is known",
            labelled ? decoding->charset->name : "")
            ->repeat = REPEAT_ONCE;
}

Decoding decode_text(const Reading *reading, Survey survey, Converters *converters,
                     Builder *builder, Findings *findings)
{
    bool sure = true;
    const Record *record = reading->record;
    Decoding decoding = {record, record, choose_charset(reading, survey, &sure), true, at_record()};
    const Charset *charset = decoding.charset == NULL ? charset_utf8() : decoding.charset;
    if (charset->kind == CHARSET_UTF8 ? survey.utf8 : survey.plain)
        return decoding;
    RecodeFault fault;
    const Record *view = recode_record(record, converter_for(converters, charset), converter_decode,
                                       builder, &fault);
    if (view != NULL) {
        decoding.view = view;
        return decoding;
    }
    decoding.valid = false;
    decoding.fault = fault.place;
    report_invalid(&decoding, fault.value, sure, findings);
    decoding.charset = sure ? decoding.charset : NULL;
    return decoding;
}
