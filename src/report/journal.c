#include "report/journal.h"

#include "report/prose.h"

enum { FOLD_AFTER = 20, FOLD_KINDS = 2000 };

void journal_init(Journal *journal, Pool *pool, JournalOptions options)
{
    *journal = (Journal){.options = options, .text.pool = pool, .own.text.pool = pool};
}

/* Once there are too many kinds, the rest of each code share one count. */
static bool is_folded(Journal *journal, const Finding *finding)
{
    const char bytes[] = {(char)finding->code, finding->tag[0], finding->tag[1], finding->tag[2]};
    Text key = {bytes, sizeof bytes};
    if (journal->repeats.count >= FOLD_KINDS && dictionary_find(&journal->repeats, key) == NULL)
        key.length = 1;
    DictionaryEntry *entry = dictionary_add(journal->text.pool, &journal->repeats, key, 0);
    return entry != NULL && ++entry->value > FOLD_AFTER;
}

static bool is_wanted(Journal *journal, const Finding *finding)
{
    const JournalOptions *options = &journal->options;
    const bool vital =
        options->only_trace && finding->record > 0 && code_is_input_error(finding->code);
    if ((!vital && settings_ignore(options->settings, finding->code, finding->tag)) ||
        (options->keeps != NULL && !options->keeps(finding)))
        return false;
    if (finding->repeat == REPEAT_ONCE) {
        const bool said = journal->said[finding->code];
        journal->said[finding->code] = true;
        return !said;
    }
    return finding->repeat != REPEAT_FOLDED || options->all_warnings ||
           !is_folded(journal, finding);
}

void journal_add(Journal *journal, const Findings *findings)
{
    for (size_t i = 0; i < findings->list.count; i++) {
        const LogEntry entry = {journal->file, findings, &findings->list.items[i]};
        const Level level = diagnostic(entry.finding->code)->level;
        if (!is_wanted(journal, entry.finding))
            continue;
        journal->codes[entry.finding->code]++;
        journal->levels[level]++;
        /* Whoever sees warnings must also see that there were more. */
        if (level >= journal->options.least || (entry.finding->code == CODE_WARNINGS_FOLDED &&
                                                journal->options.least == LEVEL_WARNING))
            log_add(&journal->text, journal->options.format, journal->options.colour, entry);
        if (journal->options.digest != NULL)
            digest_add(journal->options.digest, entry);
    }
}

void journal_note(Journal *journal, Code code, const char *format, ...)
{
    findings_clear(&journal->own);
    va_list arguments;
    va_start(arguments, format);
    (void)findings_vadd(&journal->own, code, at_record(), format, arguments);
    va_end(arguments);
    journal_add(journal, &journal->own);
}

void journal_start_file(Journal *journal, const char *file)
{
    for (size_t i = 0; i < journal->repeats.count; i++) {
        DictionaryEntry *entry = &journal->repeats.items[i];
        const char *tag = entry->key.data + 1;
        if (entry->value > FOLD_AFTER)
            journal_note(journal, CODE_WARNINGS_FOLDED,
                         "%s more %s warning%s%s%s not listed; --all-warnings lists them",
                         grouped(entry->value - FOLD_AFTER).digits,
                         diagnostic((Code)entry->key.data[0])->name,
                         plural(entry->value - FOLD_AFTER), tag[0] == '\0' ? "" : " about field ",
                         tag);
        entry->value = 0;
    }
    memset(journal->said, 0, sizeof journal->said);
    journal->file = file;
}

uint64_t journal_count(const Journal *journal, Level level)
{
    uint64_t count = 0;
    for (size_t i = level; i < LEVEL_COUNT; i++)
        count += journal->levels[i];
    return count;
}
