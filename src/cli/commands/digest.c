/* pegate digest: the Authenticode digest. */
#include "cli/commands/commands.h"
#include "cli/crypto/crypto.h"
#include "cli/run/run.h"
#include "cli/system/system.h"

static const char *take_hash(option_id id, const char *value)
{
    if (id == OPTION_HASH && hash_of_name(value) == HASH_COUNT)
        return "not a hash; choose sha1, sha256, sha384 or sha512";
    return NULL;
}

static void digest_file(cli_run *run)
{
    const cli_options *options = &run->options;
    const hash_id hash =
        has_option(options, OPTION_HASH) ? hash_of_name(options->values[OPTION_HASH]) : HASH_SHA256;
    const uint32_t flags = has_option(options, OPTION_PAD) ? PEGATE_DIGEST_PAD : 0;
    digest_value digest;
    file_error error;

    system_map_ahead();
    if (!crypto_digest(&run->image, hash, flags, &digest, &error))
        file_fail_with(run, &error);
    if (!file_is_sound(run))
        return;
    if (run->emit.json) {
        emit_string(&run->emit, "hash", hash_name(hash));
        emit_hex_bytes(&run->emit, "digest", (pegate_bytes){ digest.bytes, digest.size });
        return;
    }
    out_hex_bytes(run->out, digest.bytes, digest.size);
    out_text(run->out, "  ");
    out_escaped(run->out, bytes_of(run->path), FOR_TERMINAL);
    out_char(run->out, '\n');
}

static const command_syntax syntax = {
    .name = "digest",
    .usage = "[OPTION...] FILE...",
    .summary = "Print each file's Authenticode digest",
    .details = "This is the hash that UEFI firmware looks up in db and dbx.\n",
    .options = { [OPTION_HASH] = MAY_BE_GIVEN,
                 [OPTION_PAD] = MAY_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
    .take_option = take_hash,
};

const cli_command digest_command = {
    .syntax = &syntax,
    .start = crypto_start,
    .run_file = digest_file,
};
