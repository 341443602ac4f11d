/* pegate verify in a build that lacks OpenSSL: it says so, and leaves out all that would use it. */
#include "cli/commands/commands.h"
#include "cli/commands/verify/syntax.h"
#include "cli/crypto/crypto.h"

const cli_command verify_command = {
    .syntax = &verify_syntax,
    .start = crypto_start,
};
