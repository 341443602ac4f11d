/* Stands in for OpenSSL in a build that lacks it. crypto_start stops the run before any hashing. */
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
