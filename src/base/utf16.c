#include "base/utf16.h"

#include "base/utf8.h"

#include <unicode/utf16.h>

static int32_t unit_at(Utf16Order order, Text text, size_t at)
{
    const int32_t first = (unsigned char)text_at(text, at);
    const int32_t second = (unsigned char)text_at(text, at + 1);
    return order == UTF16_BIG ? first * 256 + second : second * 256 + first;
}

static bool starts_as(Utf16Order order, Text head)
{
    if (unit_at(order, head, 0) == 0xFEFF)
        return true;
    for (size_t at = 0; at < 6; at += 2) {
        const int32_t unit = unit_at(order, head, at);
        if (unit < '\t' || unit > '~')
            return false;
    }
    return head.length >= 6;
}

Utf16Order utf16_detect(Text head)
{
    if (starts_as(UTF16_LITTLE, head))
        return UTF16_LITTLE;
    return starts_as(UTF16_BIG, head) ? UTF16_BIG : UTF16_NONE;
}

size_t utf16_decode(Utf16Order order, Text text, bool last, Buffer *out)
{
    size_t at = 0;
    while (at + 2 <= text.length) {
        int32_t value = unit_at(order, text, at);
        const bool has_next = at + 4 <= text.length;
        if (U16_IS_LEAD((uint32_t)value) && !has_next && !last)
            break;
        at += 2;
        if (U16_IS_LEAD((uint32_t)value) && has_next &&
            U16_IS_TRAIL((uint32_t)unit_at(order, text, at))) {
            value = U16_GET_SUPPLEMENTARY(value, unit_at(order, text, at));
            at += 2;
        }
        utf8_add(out, value);
    }
    if (last && at < text.length) {
        buffer_add_byte(out, '\xFF');
        buffer_add_byte(out, text.data[at++]);
    }
    return at;
}
