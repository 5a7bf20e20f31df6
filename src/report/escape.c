#include "report/escape.h"

#include "base/unicode.h"
#include "base/utf8.h"

enum { COLUMNS = 80 };

typedef enum { AS_TEXT, AS_HTML, AS_JSON, AS_CSV } Medium;

static bool is_control(int32_t value)
{
    return value < ' ' || (value >= 0x7F && value <= 0x9F) ||
           (value >= 0x2028 && value <= 0x202E) || (value >= 0x2066 && value <= 0x2069);
}

static bool looks_like_escape(Text text)
{
    static const char HEX[] = "0123456789ABCDEF";
    return text_starts_with(text, "\\x") && is_one_of(text_at(text, 2), HEX) &&
           is_one_of(text_at(text, 3), HEX);
}

static void add_special(Buffer *out, Text rest, Character character, Medium medium)
{
    const int32_t value = character.value;
    if (medium == AS_JSON && value != UTF8_INVALID && is_control(value)) {
        buffer_printf(out, "\\u%04x", (unsigned)value);
    } else if (is_control(value) || looks_like_escape(rest)) {
        for (size_t i = 0; i < character.length; i++)
            buffer_printf(out, medium == AS_JSON ? "\\\\x%02X" : "\\x%02X",
                          (unsigned char)rest.data[i]);
    } else if (medium == AS_HTML && value < 0x80 && value != '\\') {
        buffer_add_string(out, value == '<'   ? "&lt;"
                               : value == '>' ? "&gt;"
                               : value == '&' ? "&amp;"
                                              : "&quot;");
    } else {
        if ((medium == AS_JSON && (value == '"' || value == '\\')) ||
            (medium == AS_CSV && value == '"'))
            buffer_add_byte(out, medium == AS_JSON ? '\\' : '"');
        buffer_add(out, text_slice(rest, 0, character.length));
    }
}

static bool is_plain(char byte)
{
    return byte >= ' ' && byte <= '~' && byte != '\\' && byte != '"' && byte != '<' &&
           byte != '>' && byte != '&';
}

static void escape(Buffer *out, Text text, Medium medium)
{
    while (text.length > 0) {
        size_t plain = 0;
        while (plain < text.length && is_plain(text.data[plain]))
            plain++;
        buffer_add(out, text_slice(text, 0, plain));
        text = text_from(text, plain);
        const Character character = utf8_first(text);
        if (character.length > 0)
            add_special(out, text, character, medium);
        text = text_from(text, character.length);
    }
}

void escape_text(Buffer *out, Text text)
{
    escape(out, text, AS_TEXT);
}

void escape_html(Buffer *out, Text text)
{
    escape(out, text, AS_HTML);
}

void escape_json(Buffer *out, Text text)
{
    buffer_add_byte(out, '"');
    escape(out, text, AS_JSON);
    buffer_add_byte(out, '"');
}

void escape_csv(Buffer *out, Text text)
{
    /* A lone + or - is a COMARC status, and no formula. Some spreadsheets split at semicolons. */
    const bool guarded = is_one_of(text_at(text_trim(text), 0), text.length == 1 ? "=@'" : "=+-@'");
    const bool quoted = text_has(text, ',') || text_has(text, '"') || text_has(text, ';');
    buffer_add_string(out, quoted ? "\"" : "");
    buffer_add_string(out, guarded ? "'" : "");
    escape(out, text, AS_CSV);
    buffer_add_string(out, quoted ? "\"" : "");
}

Grouped grouped(uint64_t number)
{
    Grouped result = {0};
    size_t start = sizeof result.digits - 1;
    for (size_t count = 0; count == 0 || number > 0; count++, number /= 10) {
        if (count > 0 && count % 3 == 0)
            result.digits[--start] = ',';
        result.digits[--start] = (char)('0' + number % 10);
    }
    memmove(result.digits, result.digits + start, sizeof result.digits - start);
    return result;
}

/* The length of the first line: up to the last space that fits, or else as much as fits. */
static size_t line_length(Text text, size_t room)
{
    size_t at = 0;
    size_t space = 0;
    for (size_t width = 0; at < text.length;) {
        const Text character = text_slice(text, at, at + utf8_first(text_from(text, at)).length);
        space = character.data[0] == ' ' ? at : space;
        width += unicode_width(character);
        if (width > room && at > 0)
            return space > 0 ? space : at;
        at += character.length;
    }
    return at;
}

void add_wrapped(Buffer *out, const char *lead, Text text)
{
    Pool scratch = {0};
    Buffer safe = {.pool = &scratch};
    escape_text(&safe, text);
    const size_t indent = strlen(lead);
    Text rest = buffer_text(&safe);
    buffer_add_string(out, lead);
    do {
        const size_t length = line_length(rest, COLUMNS - smaller(indent, COLUMNS / 2));
        buffer_add(out, text_trim(text_slice(rest, 0, length)));
        buffer_add_byte(out, '\n');
        rest = text_trim(text_from(rest, length));
        /* A comment goes on as a comment. */
        buffer_add_repeated(out, '#', rest.length > 0 && lead[0] == '#');
        buffer_add_repeated(out, ' ', rest.length > 0 ? indent - (lead[0] == '#') : 0);
    } while (rest.length > 0);
    out->pool->exhausted |= scratch.exhausted;
    pool_free(&scratch);
}
