/* crypto_start stops the run, so nothing calls the others. They fail all the same. */
#include "cli/crypto/crypto.h"

static const char missing[] = "this command needs OpenSSL, and pegate was built without it";

void crypto_start(cli_job *job)
{
    job_complain(job, job->command->name, missing);
}

bool crypto_digest(cli_job *job, hash_id hash, uint32_t flags, digest_value *digest)
{
    (void)hash, (void)flags, (void)digest;
    crypto_start(job);
    return false;
}

bool crypto_trust(pegate_bytes file)
{
    (void)file;
    return false;
}

void crypto_finish(cli_job *job)
{
    (void)job;
}

void crypto_verify(cli_job *job, pegate_bytes signature, digest_value digests[HASH_COUNT],
                   signature_report *report)
{
    (void)job, (void)signature, (void)digests;
    *report = (signature_report){ .failed = STEP_FORMAT, .reason = missing };
}
