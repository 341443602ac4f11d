/* pegate checksum */
#include "cli/commands.h"

static void checksum_file(cli_job *job)
{
    pegate_field stored;
    uint32_t computed;

    if (!job_accept(job, "checksum", pegate_checksum_compute(&job->image, &computed), 0) ||
        pegate_field_read(&job->image, PEGATE_FIELD_CHECK_SUM, &stored) != PEGATE_OK ||
        !job_sound(job))
        return;
    if (job->emit.json) {
        emit_hex(&job->emit, "stored", (uint32_t)stored.value);
        emit_hex(&job->emit, "computed", computed);
        return;
    }
    job_print_place(job, job->out, NULL);
    out_format(job->out, "stored 0x%08x, computed 0x%08x: ", (unsigned)stored.value,
               (unsigned)computed);
    if (stored.value == computed)
        out_styled(job->out, STYLE_GOOD, "right");
    else
        out_styled(job->out, STYLE_WARNING, stored.value == 0 ? "not set" : "wrong");
    out_char(job->out, '\n');
}

const cli_command checksum_command = {
    .name = "checksum",
    .usage = "[OPTION...] FILE...",
    .summary = "Show the stored and the computed CheckSum",
    .details = "A difference does not change the exit status; 'pegate check' judges it.\n",
    .options = OPTION(JSON),
    .run_file = checksum_file,
};
