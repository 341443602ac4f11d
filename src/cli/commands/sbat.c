/* pegate sbat */
#include "cli/commands.h"
#include "cli/sbat_list.h"

static pegate_bytes list;

static void start_sbat(cli_job *job)
{
    if (has_option(&job->options, OPTION_LEVEL))
        list = sbat_list_load(job);
}

static void emit_rows(cli_job *job, bool passed)
{
    emitter *emit = &job->emit;
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    emit_table(
        emit, "entries",
        "component        generation vendor                   package      version      url");
    pegate_sbat_begin(&iter, &job->image);
    while (pegate_sbat_next(&iter, &row) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_text(emit, "component", row.component);
        emit_decimal(emit, "generation", row.generation);
        emit_text(emit, "vendor", row.vendor);
        emit_text(emit, "package", row.package);
        emit_text(emit, "version", row.version);
        emit_text(emit, "url", row.url);
        emit_close(emit);
    }
    emit_close(emit);
    pegate_sbat_begin(&iter, &job->image);
    while (passed && pegate_sbat_next(&iter, &row) == PEGATE_OK)
        sbat_list_warn_of_near_misses(job, list, &row);
}

static void print_verdict(cli_job *job, pegate_status status, const pegate_sbat_verdict *verdict)
{
    job_print_place(job, job->out, NULL);
    if (status == PEGATE_ERR_REVOKED) {
        out_styled(job->out, STYLE_ERROR, "revoked: ");
        out_escaped(job->out, verdict->row.component, FOR_TERMINAL);
        out_format(job->out, " has generation %u, and the list wants at least %u\n",
                   (unsigned)verdict->row.generation, (unsigned)verdict->required);
    } else if (status == PEGATE_ABSENT) {
        out_text(job->out, "no .sbat section\n");
    } else {
        out_text(job->out, has_option(&job->options, OPTION_LEVEL)
                               ? "not revoked\n"
                               : "compared with no list; see --level\n");
    }
}

static void sbat_file(cli_job *job)
{
    pegate_sbat_verdict verdict;
    const pegate_status status = pegate_sbat_check(&job->image, list, &verdict);

    if (status != PEGATE_ABSENT)
        job_print_title(job);
    if (status != PEGATE_ABSENT || job->emit.json)
        emit_rows(job, status == PEGATE_OK);
    if (status == PEGATE_ABSENT && has_option(&job->options, OPTION_LEVEL))
        job_fail(job, EXIT_REJECTED, "entries", "absent", 0,
                 "there is no .sbat section, so shim refuses to load the file");
    else if (status != PEGATE_ERR_REVOKED)
        (void)job_accept(job, "entries", status, verdict.error_offset);
    /* What could not be read counts as revoked, so that no reader of this key can fail open. */
    const bool sound = job_sound(job);
    const bool revoked = status == PEGATE_ERR_REVOKED || !sound;

    job_worsen(job, revoked ? EXIT_REJECTED : EXIT_FINE);
    if (job->emit.json)
        emit_bool(&job->emit, "revoked", revoked);
    else if (sound)
        print_verdict(job, status, &verdict);
}

const cli_command sbat_command = {
    .name = "sbat",
    .usage = "[OPTION...] FILE...",
    .summary = "Show each file's SBAT rows, and whether a list revokes it",
    .details =
        "The list has rows of NAME,GENERATION, and may be a copy of SbatLevel from efivarfs.\n"
        "With a list, a file that is revoked or has no readable .sbat exits with 1.\n",
    .options = OPTION(LEVEL) | OPTION(JSON),
    .start = start_sbat,
    .run_file = sbat_file,
};
