/* Draws and erases the count of files. */
#include "cli/run/progress.h"
#include "cli/system/system.h"

#include <inttypes.h>

static void print_counts(cli_run *run, const char *before, const char *after)
{
    out_format(run->err, "%spegate: %" PRIu64 " file%s, %" PRIu64 " failed, %" PRIu64 " skipped%s",
               before, run->files_done, run->files_done == 1 ? "" : "s", run->files_failed,
               run->files_skipped, after);
    out_flush(run->err);
}

bool progress_is_wanted(const cli_run *run)
{
    /* A SARIF log is one line, which the count would write over. */
    return system_is_terminal(stderr) &&
           !(has_option(&run->options, OPTION_SARIF) && system_is_terminal(stdout));
}

/* Redraws the count once a second, and whenever a result has taken its line. */
void progress_show(cli_run *run, time_t *drawn)
{
    const time_t now = time(NULL);

    if (run->progress_shown && now == *drawn)
        return;
    print_counts(run, "\r", " ...");
    run->progress_shown = true;
    *drawn = now;
}

void progress_erase(cli_run *run)
{
    if (!run->progress_shown)
        return;
    out_format(run->err, "\r%79s\r", "");
    out_flush(run->err);
    run->progress_shown = false;
}

void progress_print_total(cli_run *run)
{
    out_flush(run->out);
    /* A search that was cut short has no total. */
    if (run->out->error == 0)
        print_counts(run, "", "\n");
}
