/* The run's exit status and profile, and how messages name the place that it has reached. */
#include "cli/run/run.h"

void run_worsen_status(cli_run *run, exit_status status)
{
    run->file_failed = run->file_failed || status != EXIT_FINE;
    if (status > run->status)
        run->status = status;
}

pegate_profile run_profile(const cli_run *run, const pegate_image *image)
{
    return has_option(&run->options, OPTION_PROFILE) ? run->options.profile
                                                     : pegate_default_profile(image);
}

uint32_t place_file_offset(const cli_run *run, uint32_t offset)
{
    return run->member != NULL ? run->member->offset + offset : offset;
}

void place_message(const cli_run *run, const char *text, char message[FILE_MESSAGE_SIZE])
{
    const pegate_bytes name = run->member != NULL ? run->member->name : bytes_of("");

    (void)snprintf(message, FILE_MESSAGE_SIZE, "%s%.*s%s%s", run->member != NULL ? "member " : "",
                   (int)(name.size < 64 ? name.size : 64),
                   name.size != 0 ? (const char *)name.data : "", run->member != NULL ? ": " : "",
                   text);
}

void place_print(const cli_run *run, output *out, const uint32_t *offset)
{
    out_style(out, STYLE_BOLD);
    out_escaped(out, bytes_of(run->path), FOR_TERMINAL);
    if (offset != NULL) {
        out_char(out, ':');
        out_hex(out, *offset);
    }
    out_text(out, ": ");
    out_style(out, STYLE_PLAIN);
}

void place_print_title(cli_run *run)
{
    if (run->emit.json)
        return;
    out_text(run->out, run->files_done > 0 ? "\n" : "");
    out_style(run->out, STYLE_BOLD);
    out_escaped(run->out, bytes_of(run->path), FOR_TERMINAL);
    out_style(run->out, STYLE_PLAIN);
    out_char(run->out, '\n');
}
