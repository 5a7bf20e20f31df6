#include "base/finding.h"

Finding *findings_vadd(Findings *findings, Code code, Place place, const char *format,
                       va_list arguments)
{
    Finding *finding = &findings->spare;
    if (VECTOR_RESERVE(findings->text.pool, &findings->list, findings->list.count + 1))
        finding = &findings->list.items[findings->list.count++];
    *finding = (Finding){.code = code, .field = place.field};
    finding->subfield = buffer_keep(&findings->text, place.subfield);

    const size_t start = findings->text.length;
    buffer_vprintf(&findings->text, format, arguments);
    finding->message = (Span){start, findings->text.length - start};
    return finding;
}

Finding *findings_add(Findings *findings, Code code, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Finding *finding = findings_vadd(findings, code, place, format, arguments);
    va_end(arguments);
    return finding;
}

void finding_set_change(Findings *findings, Finding *finding, Text old_value, Text new_value)
{
    finding->old_value = buffer_keep(&findings->text, old_value);
    finding->new_value = buffer_keep(&findings->text, new_value);
}

void finding_set_tag(Finding *finding, Text tag, size_t occurrence)
{
    for (size_t i = 0; i < 3; i++)
        finding->tag[i] = text_at(tag, i);
    finding->occurrence = occurrence;
}

void findings_clear(Findings *findings)
{
    findings->list.count = 0;
    findings->text.length = 0;
}
