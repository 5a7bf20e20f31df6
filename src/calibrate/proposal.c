#include "calibrate/proposal.h"

#include "base/unicode.h"
#include "calibrate/learn.h"
#include "report/prose.h"

enum { REMARK_LIMIT = 40 };

static const char TEXTBOOKS[] = "textbook-sublocations";

/* In the order of their names. */
static const Parameter *parameter_at(const Model *model, size_t rank)
{
    return &model->parameters.items[model->names.items[rank].value];
}

static bool was_learnt(const Parameter *parameter)
{
    return parameter->value != parameter->initial;
}

static bool has_learnt(const Model *model, ParameterKind kind, Text name)
{
    for (size_t i = 0; i < model->parameters.count; i++) {
        const Parameter *parameter = &model->parameters.items[i];
        if (parameter->kind == kind && was_learnt(parameter) &&
            text_is_folded(name, parameter->name.data))
            return true;
    }
    return false;
}

static void add_counts(const Parameter *parameter, Buffer *out)
{
    buffer_printf(out, "%s %s, %s contradict%s", grouped(parameter->support).digits,
                  parameter->support == 1 ? "record supports" : "records support",
                  grouped(parameter->contradiction).digits,
                  parameter->contradiction == 1 ? "s" : "");
    buffer_add_string(out, parameter->tied ? "; another setting could be the cause" : "");
}

static void add_setting(const Parameter *parameter, Buffer *out)
{
    const LoanModes modes = parameter->modes[parameter->value];
    if (parameter->kind == PARAMETER_MODES && !parameter->known && !was_learnt(parameter))
        buffer_printf(out, "%s is an unknown code", parameter->name.data);
    else if (parameter->kind == PARAMETER_MODES)
        buffer_printf(out, "%s = %u, %u", parameter->name.data, modes.home, modes.room);
    else if (parameter->kind == PARAMETER_PERIOD && parameter->value != 0)
        buffer_printf(out, "%s = 0", parameter->name.data);
    else
        buffer_printf(out, "%s %s %s",
                      parameter->kind == PARAMETER_PERIOD ? "material" : "sublocation",
                      parameter->name.data,
                      parameter->kind == PARAMETER_PERIOD ? "can be lent"
                      : parameter->value != 0             ? "never counts"
                                                          : "counts");
}

/* What was not changed, and whether the evidence bears it out. */
static void add_remarks(const Model *model, ParameterKind kind, bool settled, Buffer *out)
{
    size_t count = 0;
    for (size_t i = 0; i < model->names.count; i++) {
        const Parameter *parameter = parameter_at(model, i);
        if (parameter->kind != kind || was_learnt(parameter) ||
            parameter_is_settled(parameter) != settled ||
            parameter->support + parameter->contradiction == 0 || count++ >= REMARK_LIMIT)
            continue;
        if (count == 1)
            buffer_add_string(out, settled ? "# Borne out as it was:\n"
                                           : "# Not settled, so left as it was:\n");
        buffer_add_string(out, "#   ");
        add_setting(parameter, out);
        buffer_add_string(out, " (");
        add_counts(parameter, out);
        buffer_add_string(out, ")\n");
    }
    if (count > REMARK_LIMIT)
        buffer_printf(out, "#   and %zu more\n", count - REMARK_LIMIT);
}

static void add_learnt(const Model *model, ParameterKind kind, Buffer *out)
{
    for (size_t i = 0; i < model->names.count; i++) {
        const Parameter *parameter = parameter_at(model, i);
        if (parameter->kind != kind || !was_learnt(parameter))
            continue;
        const bool is_line =
            kind == PARAMETER_MODES || (kind == PARAMETER_PERIOD && parameter->value != 0);
        buffer_add_string(out, "# ");
        if (!is_line) {
            add_setting(parameter, out);
            buffer_add_string(out, ": ");
        }
        add_counts(parameter, out);
        buffer_add_byte(out, '\n');
        if (is_line) {
            add_setting(parameter, out);
            buffer_add_byte(out, '\n');
        }
    }
}

/* The settings also hold each accented sublocation with its accents apart. */
static bool is_composed(Pool *pool, Text sublocation)
{
    Buffer composed = {.pool = pool};
    buffer_add(&composed, sublocation);
    unicode_compose(&composed, 0);
    return text_equal(buffer_text(&composed), sublocation);
}

/* One line, which INI readers other than ours insist on. */
static void add_textbooks(const Model *model, Buffer *out)
{
    const Dictionary *given = &model->settings->textbook_sublocations;
    Buffer list = {.pool = out->pool};
    for (size_t i = 0; i < given->count; i++) {
        const Text name = given->items[i].key;
        if (is_composed(out->pool, name) && !has_learnt(model, PARAMETER_SUBLOCATION, name)) {
            buffer_separate(&list, ", ");
            buffer_add(&list, name);
        }
    }
    for (size_t i = 0; i < model->names.count; i++) {
        const Parameter *parameter = parameter_at(model, i);
        if (parameter->kind == PARAMETER_SUBLOCATION && parameter->value > parameter->initial) {
            buffer_separate(&list, ", ");
            buffer_add(&list, parameter->name);
        }
    }
    if (list.length > 0)
        buffer_printf(out, "%s = %s\n", TEXTBOOKS, buffer_string(&list));
}

static bool is_superseded(const Model *model, size_t index)
{
    const Settings *settings = model->settings;
    const Setting *setting = &settings->given.items[index];
    if (strcmp(setting->section, "loan-modes") == 0)
        return has_learnt(model, PARAMETER_MODES, setting->key);
    if (strcmp(setting->section, "loan-periods") == 0)
        return has_learnt(model, PARAMETER_PERIOD, setting->key);
    for (size_t i = index + 1;
         i < settings->given.count && !setting_adds_up(text_of(setting->section), setting->key);
         i++) {
        if (settings->given.items[i].section == setting->section &&
            text_equal(settings->given.items[i].key, setting->key))
            return true;
    }
    return text_is(setting->key, TEXTBOOKS);
}

static void add_given(const Model *model, const char *section, Buffer *out)
{
    const char *note = "# As given:\n";
    for (size_t i = 0; i < model->settings->given.count; i++) {
        const Setting *setting = &model->settings->given.items[i];
        if (strcmp(setting->section, section) == 0 && !is_superseded(model, i)) {
            buffer_printf(out, "%s%.*s = %.*s\n", note, TEXT_ARG(setting->key),
                          TEXT_ARG(setting->value));
            note = "";
        }
    }
}

static void add_section(const Model *model, const char *section, ParameterKind kind,
                        const char *comment, Buffer *out)
{
    buffer_printf(out, "\n[%s]\n%s", section, comment);
    add_learnt(model, kind, out);
    if (kind == PARAMETER_SUBLOCATION)
        add_textbooks(model, out);
    add_given(model, section, out);
    add_remarks(model, kind, true, out);
    add_remarks(model, kind, false, out);
}

static void add_given_section(const Model *model, const char *section, Buffer *out)
{
    const size_t start = out->length;
    buffer_printf(out, "\n[%s]\n", section);
    const size_t empty = out->length;
    add_given(model, section, out);
    out->length = out->length == empty ? start : out->length;
}

void proposal_print(const Model *model, Buffer *out)
{
    add_section(model, "library", PARAMETER_SUBLOCATION, "", out);
    add_given_section(model, "departments", out);
    add_section(model, "loan-periods", PARAMETER_PERIOD, "", out);
    add_section(model, "loan-modes", PARAMETER_MODES,
                "# status/level = home, reading room. A count shows only the better of the two\n"
                "# modes; the other is one that gives the same count.\n",
                out);
    add_given_section(model, "rules", out);
}
