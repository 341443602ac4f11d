/* Stands in for OpenSSL in a build that lacks it. crypto_start stops the run before any hashing. */
#include "cli/crypto/crypto.h"
#include "cli/run/run.h"

static const char missing[] = "this command needs OpenSSL, and pegate was built without it";

void crypto_start(cli_run *run)
{
    complain(run, run->command->syntax->name, missing);
}

bool crypto_digest(const pegate_image *image, hash_id hash, uint32_t flags, digest_value *digest,
                   file_error *error)
{
    (void)image, (void)hash, (void)flags, (void)digest;
    *error =
        (file_error){ EXIT_TROUBLE, "digest", "io-error", 0, "pegate was built without OpenSSL" };
    return false;
}
