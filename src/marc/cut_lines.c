/* The line format and .mrk: a record ends at a blank line or at the next leader. */
#include "marc/cut.h"

bool line_is_leader(Text line)
{
    return line.length >= 20 && text_trim(line).length <= LEADER_LENGTH &&
           (text_is_digits(text_slice(line, 0, 5)) ||
            (text_starts_with(line, "     ") && text_starts_with(text_from(line, 10), "22")));
}

static bool is_blank(Text line)
{
    return padding_length(line) == line.length;
}

static size_t resume_lines(Text view)
{
    Text rest = view;
    (void)text_cut_line(&rest);
    while (rest.length > 0) {
        const size_t start = view.length - rest.length;
        Text line = text_cut_line(&rest);
        if (text_starts_with(line, "\xEF\xBB\xBF")) /* files that were joined */
            line = text_from(line, 3);
        if (is_blank(line) || line_is_leader(line) || text_starts_with(line, "=LDR"))
            return start;
    }
    return view.length;
}

static Cut cut_lines(CutState *state, Text view, bool last)
{
    (void)state;
    Text rest = view;
    const Text first = text_cut_line(&rest);
    if (!last && rest.length == 0)
        return cut_of(CUT_MORE, 0);
    if (text_starts_with(first, "\xEF\xBB\xBF"))
        return cut_of(CUT_SKIP, 3);
    if (is_blank(first))
        return cut_of(CUT_SKIP, view.length - rest.length);
    const size_t end = resume_lines(view);
    /* The line that ends the record must be whole, or it may yet turn into a field. */
    rest = text_from(view, end);
    const size_t seen = rest.length;
    if (!last && text_cut_line(&rest).length == seen)
        return cut_of(CUT_MORE, 0);
    return cut_of(CUT_RECORD, end);
}

const Cutter LINES_CUTTER = {cut_lines, resume_lines};
