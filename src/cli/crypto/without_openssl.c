/*
 * Stands in for OpenSSL in a build that lacks it. crypto_start stops the run, so nothing calls the
 * others. They fail all the same.
 */
#include "cli/crypto/crypto.h"
#include "cli/run/complain.h"

static const char missing[] = "this command needs OpenSSL, and pegate was built without it";

void crypto_start(cli_run *run)
{
    complain(run, run->command->syntax->name, missing);
}

bool crypto_digest(cli_run *run, hash_id hash, uint32_t flags, digest_value *digest)
{
    (void)hash, (void)flags, (void)digest;
    crypto_start(run);
    return false;
}

bool crypto_trust(pegate_bytes file)
{
    (void)file;
    return false;
}

void crypto_finish(cli_run *run)
{
    (void)run;
}

void crypto_verify(cli_run *run, pegate_bytes signature, digest_value digests[HASH_COUNT],
                   signature_report *report)
{
    (void)run, (void)signature, (void)digests;
    *report = (signature_report){ .failed = STEP_FORMAT, .reason = missing };
}
