/* Every option: its name, what it makes of its value, and its help. */
#include "cli/commands.h"
#include "cli/crypto/crypto.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

bool value_of_name(pegate_name_set set, const char *name, uint32_t *value)
{
    for (*value = 0; pegate_name(set, *value) != NULL; (*value)++)
        if (strcmp(pegate_name(set, *value), name) == 0)
            return true;
    return false;
}

/* Decimal, or hexadecimal after 0x. Returns what follows the digits, or NULL if there are none. */
static const char *after_number(const char *text, uint64_t *value)
{
    const bool hexadecimal = text[0] == '0' && tolower((unsigned char)text[1]) == 'x';
    char *end = NULL;

    errno = 0;
    *value = strtoull(text, &end, hexadecimal ? 16 : 10);
    return isdigit((unsigned char)text[0]) && errno == 0 ? end : NULL;
}

bool value_of_number(const char *text, uint64_t *value)
{
    const char *rest = after_number(text, value);
    return rest != NULL && rest[0] == '\0';
}

/* Each of these takes one option's value. It returns NULL, or what is wrong with the value. */

static const char *take_profile(cli_options *options, const char *value)
{
    uint32_t profile = 0;

    if (!value_of_name(PEGATE_NAMES_PROFILE, value, &profile))
        return "not a profile; choose spec, windows, uefi or uefi-nx";
    options->profile = (pegate_profile)profile;
    return NULL;
}

static bool makes_mapping_safe(pegate_rule rule)
{
    for (uint32_t profile = 0; pegate_name(PEGATE_NAMES_PROFILE, profile) != NULL; profile++)
        if (pegate_rule_severity(rule, (pegate_profile)profile) != PEGATE_SEVERITY_ERROR)
            return false;
    return true;
}

static const char *take_ignore(cli_options *options, const char *value)
{
    static char problem[160];
    char id[64];
    uint32_t rule = 0;

    for (size_t at = 0;; at++) {
        const size_t length = strcspn(&value[at], ",");

        (void)snprintf(id, sizeof id, "%.*s", (int)length, &value[at]);
        const bool known = value_of_name(PEGATE_NAMES_RULE, id, &rule);
        if (!known || makes_mapping_safe((pegate_rule)rule)) {
            (void)snprintf(problem, sizeof problem, "'%s' %s", id,
                           known ? "makes mapping safe, so it cannot be ignored"
                                 : "is not a rule; 'pegate explain' lists them");
            return problem;
        }
        options->ignored[rule] = true;
        at += length;
        if (value[at] == '\0')
            return NULL;
    }
}

static const char *take_base(cli_options *options, const char *value)
{
    return value_of_number(value, &options->base) ? NULL
                                                  : "not an address; write it as in 0x10000000";
}

static const char *take_max_size(cli_options *options, const char *value)
{
    static const char *const units[] = { "", "K", "M", "G" };
    const char *unit = after_number(value, &options->max_size);

    for (uint32_t i = 0; unit != NULL && i < COUNT_OF(units); i++) {
        if (strcmp(unit, units[i]) == 0 && options->max_size <= UINT64_MAX >> 10 * i) {
            options->max_size <<= 10 * i;
            return NULL;
        }
    }
    return "not a size; write it as in 4096, 0x1000, 512M or 2G";
}

static const char *take_hash(cli_options *options, const char *value)
{
    (void)options;
    return hash_of_name(value) != HASH_COUNT ? NULL
                                             : "not a hash; choose sha1, sha256, sha384 or sha512";
}

static const char *take_trust(cli_options *options, const char *value)
{
    if (options->trusted_count == COUNT_OF(options->trusted))
        return "more than 256 --trust files; join them into one PEM file";
    options->trusted[options->trusted_count++] = value;
    return NULL;
}

static const char *take_only(cli_options *options, const char *value)
{
    return dump_select(value, &options->only) ? NULL
                                              : "not a list of dump keys; see 'pegate dump --help'";
}

const option_row option_table[OPTION_COUNT] = {
    [OPTION_PROFILE] = { "profile", 0, "P", take_profile,
                         "judge by spec, windows, uefi or uefi-nx" },
    [OPTION_IGNORE] = { "ignore", 0, "RULE,...", take_ignore,
                        "do not apply these rules; may be repeated" },
    [OPTION_STRICT] = { "strict", 0, NULL, NULL, "reject a file for a warning too" },
    [OPTION_OUTPUT] = { "output", 'o', "OUT", NULL, "the file to write; - is standard output" },
    [OPTION_BASE] = { "base", 0, "ADDR", take_base, "the load address (default: the image's own)" },
    [OPTION_MAX_SIZE] = { "max-size", 0, "SIZE", take_max_size,
                          "refuse a larger image (default: 1G)" },
    [OPTION_TYPE] = { "type", 0, "TYPE", NULL, "the resource's type" },
    [OPTION_NAME] = { "name", 0, "NAME", NULL, "the resource's or section's name" },
    [OPTION_LANGUAGE] = { "language", 0, "ID", NULL, "the resource's language" },
    [OPTION_HASH] = { "hash", 0, "H", take_hash, "sha1, sha256 (the default), sha384 or sha512" },
    [OPTION_PAD] = { "pad", 0, NULL, NULL, "pad an unsigned file to 8 bytes first, as signers do" },
    [OPTION_TRUST] = { "trust", 0, "CERT", take_trust,
                       "a trusted certificate, PEM or DER; may be repeated" },
    [OPTION_LEVEL] = { "level", 0, "FILE", NULL,
                       "a revocation list, as in the SbatLevel variable" },
    [OPTION_ONLY] = { "only", 0, "KEY,...", take_only, "read and show only these keys" },
    [OPTION_RECURSIVE] = { "recursive", 'r', NULL, NULL,
                           "search directories, skipping what is not PE/COFF" },
    [OPTION_SARIF] = { "sarif", 0, NULL, NULL, "print one SARIF 2.1.0 log for all the files" },
    [OPTION_JSON] = { "json", 0, NULL, NULL, "print JSON, one object a line" },
    [OPTION_HELP] = { "help", 'h', NULL, NULL, "show this help" },
};

bool takes_option(const cli_command *command, size_t id)
{
    if (id == OPTION_RECURSIVE)
        return command->run_file != NULL && !command->one_file;
    return ((command->options | OPTION(HELP)) >> id & 1) != 0;
}

void options_print_help(output *out, const cli_command *command)
{
    out_format(out, "Usage: pegate %s %s\n\n%s.\n", command->name, command->usage,
               command->summary);
    out_format(out, "%s\nOptions:\n", command->details);
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        const uint64_t line = out_position(out);
        if (!takes_option(command, id))
            continue;
        if (option_table[id].letter != 0)
            out_format(out, "  -%c,", option_table[id].letter);
        out_pad(out, line + 6, 1);
        out_format(out, "--%s %s", option_table[id].name,
                   option_table[id].value != NULL ? option_table[id].value : "");
        out_pad(out, line + 25, 1);
        out_format(out, "%s\n", option_table[id].help);
    }
}
