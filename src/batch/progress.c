#include "batch/progress.h"

#include "batch/output.h"
#include "report/escape.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 16, LINE_SIZE = 200 };

static double now(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool is_capable_terminal(int descriptor)
{
    return isatty(descriptor) == 1 && !text_is(text_of(getenv("TERM")), "dumb");
}

bool wants_colour(int descriptor)
{
    return is_capable_terminal(descriptor) && text_of(getenv("NO_COLOR")).length == 0;
}

/* A message that cannot be written has nowhere else to go. */
static void print(Text text)
{
    (void)write_all(STDERR_FILENO, text);
}

void say(const char *message)
{
    char bytes[sizeof((Error *)NULL)->message * 4 + 1024];
    Pool unused = {0};
    Buffer line = {&unused, bytes, 0, sizeof bytes};
    buffer_add_string(&line, "marcmend: ");
    escape_text(&line, text_slice(text_of(message), 0, sizeof((Error *)NULL)->message));
    buffer_add_byte(&line, '\n');
    print(buffer_text(&line));
}

void progress_start(Progress *progress, uint64_t total, bool asked, bool allowed)
{
    const bool terminal = is_capable_terminal(STDERR_FILENO);
    if (asked || (allowed && terminal))
        progress->style = terminal ? PROGRESS_BAR : PROGRESS_LINES;
    progress->total = total;
    progress->started = now();
    progress->due = progress->started + (asked ? 0 : 0.5);
}

static double share_done(const Progress *progress)
{
    const double share = (double)progress->bytes / (double)progress->total;
    return share > 1 ? 1 : share;
}

static void describe(const Progress *progress, char *line)
{
    const double elapsed = now() - progress->started + 1e-6;
    const uint64_t records = progress->records;
    const int length = snprintf(line, LINE_SIZE, "%s records, %s/s", grouped(records).digits,
                                grouped((uint64_t)((double)records / elapsed)).digits);
    if (progress->total == 0 || progress->bytes == 0)
        return;
    const double share = share_done(progress);
    const unsigned long left = (unsigned long)(elapsed * (1 - share) / share);
    (void)snprintf(line + length, LINE_SIZE - (size_t)length, ", %d%%, %lu:%02lu left",
                   (int)(share * 100), left / 60, left % 60);
}

void progress_report(const Progress *progress)
{
    char line[LINE_SIZE];
    describe(progress, line);
    say(line);
}

static void draw_bar(Progress *progress)
{
    char line[LINE_SIZE + BAR_WIDTH + 3] = "";
    struct winsize window = {0};
    if (progress->total > 0) {
        (void)snprintf(line, sizeof line, "[%*s] ", BAR_WIDTH, "");
        memset(line + 1, '#', (size_t)(share_done(progress) * BAR_WIDTH));
    }
    describe(progress, line + strlen(line));
    const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    print(TEXT("\r"));
    print(text_slice(text_of(line), 0, sized ? window.ws_col - 1U : sizeof line));
    print(TEXT("\033[K"));
    progress->bar_shown = true;
}

void progress_update(Progress *progress, uint64_t records, uint64_t bytes)
{
    progress->records = records;
    progress->bytes = bytes;
    if (progress->style == PROGRESS_NONE || now() < progress->due)
        return;
    progress->due = now() + (progress->style == PROGRESS_BAR ? 0.1 : 5);
    if (progress->style == PROGRESS_BAR)
        draw_bar(progress);
    else
        progress_report(progress);
}

void progress_hide(Progress *progress)
{
    if (progress->bar_shown)
        print(TEXT("\r\033[K"));
    progress->bar_shown = false;
}
