/* verify and boot in a build that lacks OpenSSL: each says so, and does nothing. */
#include "cli/commands/commands.h"
#include "cli/commands/trust_syntax.h"
#include "cli/crypto/crypto.h"

const cli_command verify_command = {
    .syntax = &verify_syntax,
    .start = crypto_start,
};

const cli_command boot_command = {
    .syntax = &boot_syntax,
    .start = crypto_start,
};
