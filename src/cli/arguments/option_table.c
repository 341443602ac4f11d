/* Every option, how its value is stored, and which options a command takes. */
#include "cli/arguments/arguments.h"
#include "cli/output/stream.h"

/* Each of these takes one option's value. It returns NULL, or what is wrong with the value. */

static const char *take_profile(cli_options *options, const char *value)
{
    uint32_t profile = 0;

    if (!value_of_name(PEGATE_NAMES_PROFILE, value, &profile))
        return "not a profile; choose spec, windows, uefi, uefi-nx, edk2, shim or u-boot";
    options->profile = (pegate_profile)profile;
    return NULL;
}

/* By the names that UEFI gives to boot files, as in BOOTX64.EFI. */
static const struct {
    const char *name;
    uint16_t machine;
} machines[] = {
    { "ia32", PEGATE_MACHINE_I386 },       { "x64", PEGATE_MACHINE_AMD64 },
    { "arm", PEGATE_MACHINE_THUMB },       { "aa64", PEGATE_MACHINE_ARM64 },
    { "riscv64", PEGATE_MACHINE_RISCV64 }, { "loongarch64", PEGATE_MACHINE_LOONGARCH64 },
};

const char *uefi_name_of(uint16_t machine)
{
    for (size_t i = 0; i < COUNT_OF(machines); i++)
        if (machines[i].machine == machine)
            return machines[i].name;
    return "another machine";
}

static const char *take_machine(cli_options *options, const char *value)
{
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        if (strcmp(value, machines[i].name) == 0) {
            options->machine = machines[i].machine;
            return NULL;
        }
    }
    return "not a machine; choose ia32, x64, arm, aa64, riscv64 or loongarch64";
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
        if (known && rule == PEGATE_RULE_MACHINE_MISMATCH)
            return "leave out --machine instead";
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

static const char *add_path(path_list *list, const char *value)
{
    if (list->count == COUNT_OF(list->paths))
        return "more than 256 files for one list; join them into one";
    list->paths[list->count++] = value;
    return NULL;
}

static const char *take_db(cli_options *options, const char *value)
{
    return add_path(&options->db, value);
}

static const char *take_dbx(cli_options *options, const char *value)
{
    return add_path(&options->dbx, value);
}

static const char *take_level(cli_options *options, const char *value)
{
    return add_path(&options->levels, value);
}

static const char *take_efivars(cli_options *options, const char *value)
{
    return add_path(&options->efivars, value);
}

static const char *take_kernel(cli_options *options, const char *value)
{
    return add_path(&options->kernels, value);
}

const option_row option_table[OPTION_COUNT] = {
    [OPTION_PROFILE] = { .name = "profile",
                         .placeholder = "P",
                         .take = take_profile,
                         .help = "judge by spec, windows, uefi, uefi-nx, edk2, shim or u-boot" },
    [OPTION_MACHINE] = { .name = "machine",
                         .placeholder = "M",
                         .take = take_machine,
                         .help = "run on ia32, x64, arm, aa64, riscv64 or loongarch64" },
    [OPTION_IGNORE] = { .name = "ignore",
                        .placeholder = "RULE,...",
                        .take = take_ignore,
                        .help = "do not apply these rules; may be repeated" },
    [OPTION_STRICT] = { .name = "strict", .help = "reject a file for a warning too" },
    [OPTION_OUTPUT] = { .name = "output",
                        .letter = 'o',
                        .placeholder = "OUT",
                        .help = "the file to write; - is standard output" },
    [OPTION_BASE] = { .name = "base",
                      .placeholder = "ADDR",
                      .take = take_base,
                      .help = "the load address (default: the image's own)" },
    [OPTION_MAX_SIZE] = { .name = "max-size",
                          .placeholder = "SIZE",
                          .take = take_max_size,
                          .help = "refuse a larger image (default: 1G)" },
    [OPTION_TYPE] = { .name = "type", .placeholder = "TYPE", .help = "the resource's type" },
    [OPTION_NAME] = { .name = "name",
                      .placeholder = "NAME",
                      .help = "the resource's or section's name" },
    [OPTION_LANGUAGE] = { .name = "language",
                          .placeholder = "ID",
                          .help = "the resource's language" },
    [OPTION_HASH] = { .name = "hash",
                      .placeholder = "H",
                      .help = "sha1, sha256 (the default), sha384 or sha512" },
    [OPTION_PAD] = { .name = "pad",
                     .help = "pad an unsigned file to 8 bytes first, as signers do" },
    [OPTION_DB] = { .name = "db",
                    .placeholder = "FILE",
                    .take = take_db,
                    .help = "certificates and hashes that admit; may be repeated" },
    [OPTION_TRUST] = { .name = "trust",
                       .placeholder = "CERT",
                       .take = take_db,
                       .help = "another name for --db" },
    [OPTION_DBX] = { .name = "dbx",
                     .placeholder = "FILE",
                     .take = take_dbx,
                     .help = "certificates and hashes that deny; may be repeated" },
    [OPTION_EFIVARS] = { .name = "efivars",
                         .placeholder = "DIR|FILE",
                         .take = take_efivars,
                         .help = "a machine's variables, or its store; may be repeated" },
    [OPTION_KERNEL] = { .name = "kernel",
                        .placeholder = "FILE",
                        .take = take_kernel,
                        .help = "a kernel that GRUB will load; may be repeated" },
    [OPTION_SHIM] = { .name = "shim",
                      .placeholder = "FILE",
                      .once = true,
                      .help = "judge as that shim judges its second stage" },
    [OPTION_LEVEL] = { .name = "level",
                       .placeholder = "FILE",
                       .take = take_level,
                       .help = "an SBAT level, or a shim with one; may be repeated" },
    [OPTION_ONLY] = { .name = "only",
                      .placeholder = "KEY,...",
                      .help = "read and show only these keys" },
    [OPTION_RECURSIVE] = { .name = "recursive",
                           .letter = 'r',
                           .help = "search directories, skipping what is not PE/COFF" },
    [OPTION_SARIF] = { .name = "sarif", .help = "print one SARIF 2.1.0 log for all the files" },
    [OPTION_JSON] = { .name = "json", .help = "print JSON, one object a line" },
    [OPTION_HELP] = { .name = "help", .letter = 'h', .help = "show this help" },
};

bool takes_option(const command_syntax *syntax, option_id id)
{
    if (id == OPTION_RECURSIVE)
        return syntax->operands == ONE_OR_MORE_FILES;
    return id == OPTION_HELP || syntax->options[id] != OPTION_NOT_TAKEN;
}
