/* Prints a complaint, in order with the output before it. */
#include "cli/run/progress.h"
#include "cli/run/run.h"

#include <stdarg.h>

static void print_line(cli_run *run, const char *before_subject, const char *subject,
                       const char *after_subject, const char *message)
{
    progress_erase(run);
    out_flush(run->out);
    out_text(run->err, before_subject);
    if (subject != NULL) {
        out_escaped(run->err, bytes_of(subject), FOR_TERMINAL);
        out_text(run->err, after_subject);
    }
    out_escaped(run->err, bytes_of(message), FOR_TERMINAL);
    out_char(run->err, '\n');
    out_flush(run->err);
}

void complain(cli_run *run, const char *subject, const char *message)
{
    print_line(run, "pegate: ", subject, ": ", message);
    run_worsen_status(run, EXIT_TROUBLE);
}

void complain_that(cli_run *run, const char *subject, const char *format, ...)
{
    char message[FILE_MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    complain(run, subject, message);
}

void complain_if_nothing_was_found(cli_run *run)
{
    if (run->status == EXIT_FINE && run->files_done == 0)
        complain(run, NULL, "the search found no PE/COFF file, so nothing was checked");
}

void warn_that(cli_run *run, const char *subject, const char *format, ...)
{
    char message[FILE_MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    print_line(run, "", subject, ": warning: ", message);
}
