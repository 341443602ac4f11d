/* pegate digest */
#include "cli/commands.h"
#include "cli/crypto/crypto.h"
#include "cli/system.h"

static void digest_file(cli_job *job)
{
    const cli_options *options = &job->options;
    const hash_id hash =
        has_option(options, OPTION_HASH) ? hash_of_name(options->values[OPTION_HASH]) : HASH_SHA256;
    digest_value digest;

    system_map_ahead();
    if (!crypto_digest(job, hash, has_option(options, OPTION_PAD) ? PEGATE_DIGEST_PAD : 0,
                       &digest) ||
        !job_sound(job))
        return;
    if (job->emit.json) {
        emit_string(&job->emit, "hash", hash_name(hash));
        emit_hex_bytes(&job->emit, "digest", (pegate_bytes){ digest.bytes, digest.size });
        return;
    }
    out_hex_bytes(job->out, digest.bytes, digest.size);
    out_text(job->out, "  ");
    out_escaped(job->out, bytes_of(job->path), FOR_TERMINAL);
    out_char(job->out, '\n');
}

const cli_command digest_command = {
    .name = "digest",
    .usage = "[OPTION...] FILE...",
    .summary = "Print each file's Authenticode digest",
    .details = "This is the hash that UEFI firmware looks up in db and dbx.\n",
    .options = OPTION(HASH) | OPTION(PAD) | OPTION(JSON),
    .start = crypto_start,
    .run_file = digest_file,
};
