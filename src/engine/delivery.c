#include "engine/delivery.h"

#include "base/utf8.h"

void delivery_init(Delivery *delivery, Pool *pool, const Job *job, Converters *converters,
                   Locator *locator)
{
    *delivery = (Delivery){
        .job = job, .converters = converters, .locator = locator, .edits.values.pool = pool};
    writer_init(&delivery->writer, pool);
    builder_init(&delivery->spliced, pool);
    builder_init(&delivery->encoded, pool);
}

/* NULL if the text is to stay as it is. */
static const Charset *choose_target(const Job *job, const Route *route, const Decoding *decoding)
{
    if (job->to_charset.kind != CHARSET_UNKNOWN)
        return &job->to_charset;
    const bool made_for_reading =
        route->output != FORMAT_ISO2709 && route->output != route->origin.format;
    return format_is_unicode(route->output) || (made_for_reading && decoding->valid)
               ? charset_utf8()
               : NULL;
}

static void report_undecodable(const Decoding *decoding, const Charset *target, Findings *findings)
{
    if (decoding->charset == NULL)
        findings_add(findings, CODE_CHARSET_UNCONVERTIBLE, decoding->fault,
                     "the text cannot be written as %s, because its charset is unknown; name it "
                     "with --from-charset",
                     target->name);
    else
        findings_add(findings, CODE_CHARSET_UNCONVERTIBLE, decoding->fault,
                     "the text cannot be written as %s, because it is not valid %s", target->name,
                     decoding->charset->name);
}

static void report_missing(Converter *converter, const Charset *charset, RecodeFault fault,
                           Findings *findings)
{
    if (converter == NULL)
        return;
    const Text missing = converter_find_missing(converter, fault.value);
    findings_add(findings, CODE_CHARSET_UNCONVERTIBLE, fault.place, "%s has no " QUOTED " (U+%04X)",
                 charset->name, QUOTE(missing), (unsigned)utf8_first(missing).value);
}

/* The checks wrote their values in UTF-8; a record that stays in another charset needs them in
 * that. */
static bool copy_edits(Delivery *delivery, const Edits *edits, const Charset *charset,
                       Findings *findings)
{
    Buffer *values = &delivery->edits.values;
    edits_clear(&delivery->edits);
    for (size_t i = 0; edits != NULL && i < edits->list.count; i++) {
        Edit edit = edits->list.items[i];
        const Text value = buffer_span(&edits->values, edit.value);
        Converter *converter =
            charset == NULL ? NULL : converter_for(delivery->converters, charset);
        RecodeFault fault;
        edit.value.start = values->length;
        if (converter == NULL) {
            buffer_add(values, value);
        } else if (!recode_body(value, converter, converter_encode, values, &fault)) {
            report_missing(converter, charset, fault, findings);
            return false;
        }
        edit.value.length = values->length - edit.value.start;
        VECTOR_PUSH(values->pool, &delivery->edits.list, edit);
    }
    return true;
}

/* Returns `base` itself if there is nothing to change, so that it goes out byte for byte. */
static const Record *apply_edits(Delivery *delivery, const Record *base, const Charset *label)
{
    if (delivery->edits.list.count == 0 && label == NULL)
        return base;
    char leader[LEADER_LENGTH];
    memcpy(leader, base->leader, LEADER_LENGTH);
    if (label != NULL)
        charset_relabel(base, label, &delivery->edits, leader);
    Record *spliced = splice_record(base, &delivery->edits, &delivery->spliced);
    memcpy(spliced->leader, leader, LEADER_LENGTH);
    return spliced;
}

/* NULL if it cannot be done. `*subject` is the record that the new findings' indexes are for. */
static const Record *prepare(Delivery *delivery, const Charset *target, const Decoding *decoding,
                             const Edits *edits, Findings *findings, const Record **subject)
{
    if (target != NULL && !decoding->valid) {
        report_undecodable(decoding, target, findings);
        return NULL;
    }
    const bool asked = delivery->job->to_charset.kind != CHARSET_UNKNOWN;
    const bool recoded = target != NULL && !charset_equal(target, decoding->charset) &&
                         (asked || decoding->view != decoding->record);
    const bool stays_encoded = !recoded && decoding->valid &&
                               decoding->charset->kind != CHARSET_UTF8 &&
                               (target == NULL || target->kind != CHARSET_UTF8);
    if (!copy_edits(delivery, edits, stays_encoded ? decoding->charset : NULL, findings))
        return NULL;
    if (recoded && !asked)
        findings_add(findings, CODE_CHARSET_CONVERTED, at_record(),
                     "recoded text from %s to UTF-8 (said once per file)", decoding->charset->name)
            ->repeat = REPEAT_ONCE;
    if (asked && charset_label_misleads(decoding->record, target) &&
        !text_is_ascii(decoding->view->data))
        findings_add(findings, CODE_CHARSET_UNLABELLED, at_record(),
                     "the record's label cannot say that it is in %s (said once per file)",
                     target->name)
            ->repeat = REPEAT_ONCE;
    *subject = apply_edits(delivery, recoded ? decoding->view : decoding->record,
                           asked || recoded ? target : NULL);
    if (!recoded || target->kind == CHARSET_UTF8)
        return *subject;
    RecodeFault fault;
    Converter *converter = converter_for(delivery->converters, target);
    const Record *encoded =
        recode_record(*subject, converter, converter_encode, &delivery->encoded, &fault);
    if (encoded == NULL)
        report_missing(converter, target, fault, findings);
    return encoded;
}

bool deliver(Delivery *delivery, const Route *route, const Decoding *decoding, const Edits *edits,
             Results *results)
{
    Findings *findings = &results->findings;
    const size_t first = findings->list.count;
    const Charset *target = choose_target(delivery->job, route, decoding);
    const Charset *charset = target != NULL ? target : decoding->charset;
    const Record *subject = decoding->record;
    const bool had_leader = subject->has_leader;
    const Record *record = prepare(delivery, target, decoding, edits, findings, &subject);
    const Target form = {.format = route->output,
                         .keep_leader = had_leader && record == decoding->record,
                         .omit_leader = !had_leader && route->output == route->origin.format,
                         .marc8 = charset != NULL && charset->kind == CHARSET_MARC8};
    const bool written =
        record != NULL && writer_write(&delivery->writer, record, form, &results->output, findings);
    locate_in_record(delivery->locator, subject, findings, first);
    return written;
}
