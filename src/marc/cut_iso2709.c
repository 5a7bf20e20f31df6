#include "marc/cut.h"

#include "marc/iso2709.h"

enum { LEADER_AND_ENTRY = LEADER_LENGTH + 12, LOOK_AHEAD = LEADER_AND_ENTRY + 4 };

/* Blind to the two lengths, which are what is most often wrong. A line break among the first bytes
 * would make a wrapped record seem to start a little late. */
static bool looks_like_leader(Text view)
{
    return view.length >= LEADER_AND_ENTRY && view.data[20] == '4' && view.data[21] == '5' &&
           view.data[10] == '2' && view.data[11] == '2' && is_letter(view.data[5]) &&
           text_is_digits(text_slice(view, LEADER_LENGTH + 3, LEADER_AND_ENTRY)) &&
           !text_has(text_slice(view, 0, 10), '\n') && !text_has(text_slice(view, 0, 10), '\r');
}

static size_t declared_length(Text view)
{
    size_t length = 0;
    return view.length > 5 && text_to_number(text_slice(view, 0, 5), &length) ? length : 0;
}

/* Everything but the terminator is where the leader and directory say. */
static bool fits_length(Text view, size_t length)
{
    return length > LEADER_LENGTH && length - 1 <= view.length &&
           iso2709_directory_fits(text_slice(view, 0, length - 1));
}

bool iso2709_starts(Text view)
{
    return looks_like_leader(view) ||
           (is_digit(text_at(view, 0)) && fits_length(view, declared_length(view)));
}

size_t padding_length(Text view)
{
    size_t at = 0;
    while (at < view.length) {
        const char byte = view.data[at];
        if (text_starts_with(text_from(view, at), "\xEF\xBB\xBF"))
            at += 3;
        else if (byte == '\0' || byte == 0x1A || byte == RECORD_TERMINATOR ||
                 (is_space(byte) && !looks_like_leader(text_from(view, at))))
            at++;
        else
            break;
    }
    return at;
}

static size_t resume_iso2709(Text view)
{
    for (size_t at = 1; at < view.length; at++) {
        if (view.data[at - 1] == RECORD_TERMINATOR || iso2709_starts(text_from(view, at)))
            return at;
    }
    return view.length;
}

/* For a record that is whole but for its terminator, which was dropped or overwritten. */
static Cut cut_unterminated(Text view, size_t length, bool last)
{
    for (size_t end = length - 1; end <= length; end++) {
        const Text rest = text_from(view, end);
        const Text next = text_from(rest, padding_length(rest));
        if (!last && (next.length < LOOK_AHEAD || next.length < declared_length(next)))
            return cut_of(CUT_MORE, 0);
        if (next.length == 0 || iso2709_starts(next) || is_one_of(text_at(rest, 0), "\r\n"))
            return cut_of(CUT_RECORD, end);
    }
    return cut_of(CUT_SKIP, 0);
}

static Cut cut_iso2709(CutState *state, Text view, bool last)
{
    (void)state;
    const size_t length = declared_length(view);
    if (!last && (view.length < LOOK_AHEAD || view.length < length))
        return cut_of(CUT_MORE, 0);
    if (fits_length(view, length)) {
        if (text_at(view, length - 1) == RECORD_TERMINATOR)
            return cut_of(CUT_RECORD, length);
        const Cut cut = cut_unterminated(view, length, last);
        if (cut.kind != CUT_SKIP)
            return cut;
    }
    const size_t padding = padding_length(view);
    if (view.length == 0)
        return cut_of(CUT_SKIP, 0);
    /* Near the end of the view, a space may yet turn out to open a leader. */
    if (padding > 0)
        return (Cut){CUT_SKIP, last ? padding : smaller(padding, view.length - LEADER_AND_ENTRY),
                     CODE_BYTES_SKIPPED,
                     "skipped line ends or padding that belong to no record (said once per file)"};
    const size_t end = resume_iso2709(view);
    if (end == view.length && !last && view.data[end - 1] != RECORD_TERMINATOR)
        return cut_of(CUT_MORE, 0);
    return cut_of(CUT_RECORD, end);
}

const Cutter ISO2709_CUTTER = {cut_iso2709, resume_iso2709};
