/* What the command line said: the options, their values and the operands. */
#ifndef PEGATE_CLI_ARGUMENTS_OPTIONS_H
#define PEGATE_CLI_ARGUMENTS_OPTIONS_H

#include <pegate/pegate.h>

/* The help lists options in this order. */
typedef enum {
    OPTION_OUTPUT,
    OPTION_PROFILE,
    OPTION_MACHINE,
    OPTION_IGNORE,
    OPTION_STRICT,
    OPTION_BASE,
    OPTION_MAX_SIZE,
    OPTION_TYPE,
    OPTION_NAME,
    OPTION_LANGUAGE,
    OPTION_HASH,
    OPTION_PAD,
    OPTION_DB,
    OPTION_TRUST,
    OPTION_DBX,
    OPTION_EFIVARS,
    OPTION_SHIM,
    OPTION_LEVEL,
    OPTION_ONLY,
    OPTION_RECURSIVE,
    OPTION_SARIF,
    OPTION_JSON,
    OPTION_HELP,
    OPTION_COUNT
} option_id;

enum { MOST_KEY_FILES = 256 };

typedef struct {
    const char *paths[MOST_KEY_FILES];
    size_t count;
} path_list;

enum {
#define PEGATE_RULE(name, ...) COUNTED_RULE_##name,
#include <pegate/rules.def>
#undef PEGATE_RULE
    RULE_COUNT
};

typedef struct {
    bool given[OPTION_COUNT];
    const char *values[OPTION_COUNT]; /* the last one given, as typed */

    pegate_profile profile;
    uint16_t machine; /* 0 unless given */
    bool ignored[RULE_COUNT];
    uint64_t base;
    uint64_t max_size;
    path_list db, dbx;
    char **operands;
    size_t operand_count;
} cli_options;

static inline bool has_option(const cli_options *options, option_id id)
{
    return options->given[id];
}

#endif
