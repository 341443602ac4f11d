/* Prints a complaint, in order with the output before it. */
#include "cli/run/complain.h"
#include "cli/run/progress.h"

void complain(cli_run *run, const char *subject, const char *message)
{
    progress_erase(run);
    out_flush(run->out);
    out_text(run->err, "pegate: ");
    if (subject != NULL) {
        out_escaped(run->err, bytes_of(subject), FOR_TERMINAL);
        out_text(run->err, ": ");
    }
    out_escaped(run->err, bytes_of(message), FOR_TERMINAL);
    out_char(run->err, '\n');
    out_flush(run->err);
    run_worsen_status(run, EXIT_TROUBLE);
}
