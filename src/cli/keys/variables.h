/* A machine's UEFI variables: from efivarfs or a copy, mok-variables, or a variable store. */
#ifndef PEGATE_CLI_KEYS_VARIABLES_H
#define PEGATE_CLI_KEYS_VARIABLES_H

#include "cli/input/folder.h"
#include "cli/input/small_file.h"
#include "cli/run/run.h"

#define GLOBAL_VENDOR "8be4df61-93ca-11d2-aa0d-00e098032b8c"
#define DATABASE_VENDOR "d719b2cb-3d3a-4596-a3bc-dad00e67656f"
#define SHIM_VENDOR "605dab50-e046-4300-abb6-3dd810dd8b23"

enum { MOST_VARIABLE_SOURCES = 4, LARGEST_VARIABLE = 16 << 20 };
enum { VARIABLE_NON_VOLATILE = 1, VARIABLE_BOOT = 2, VARIABLE_RUNTIME = 4 };

typedef enum { SOURCE_EFIVARFS, SOURCE_MOK_VARIABLES, SOURCE_STORE } source_kind;

typedef struct {
    const char *path;
    source_kind kind;
    path_stack files;
    owned_bytes store;
    size_t found; /* how many of the variables that were asked for it has */
} variable_source;

typedef struct {
    variable_source sources[MOST_VARIABLE_SOURCES];
    size_t count;
    path_stack labels; /* for those in a store, which have no path */
} variable_set;

typedef struct {
    const char *source;  /* for messages; it lasts as long as the set */
    owned_bytes file;    /* as efivarfs would show it; for the caller to free */
    pegate_bytes value;  /* within `file` */
    uint32_t attributes; /* 0 if a copy has lost them */
} variable;

/* Complains, and returns false, unless the whole source can be listed. Free the set either way. */
bool variables_add(cli_run *run, variable_set *set, const char *path);
void variables_free(variable_set *set);

/*
 * Whether one source has the variable. It complains where false might hide one: of a file with a
 * name that is nearly right, of two, and of what cannot be read.
 */
bool variable_read_from(cli_run *run, variable_set *set, size_t source, const char *name,
                        const char *vendor, variable *found);

/*
 * The same for all the sources. It also complains if they disagree, except that mok-variables has
 * the firmware's variables as they were at the last boot, so another source overrides it.
 */
bool variable_read(cli_run *run, variable_set *set, const char *name, const char *vendor,
                   variable *found);
bool variable_exists(cli_run *run, variable_set *set, const char *name, const char *vendor);

/* Whether no source is other than mok-variables. */
bool variables_are_of_last_boot(const variable_set *set);

/* Frees the variable, and returns its value as a number. Complains unless that has `size` bytes,
 * which is 1 or 2. */
uint16_t variable_take_number(cli_run *run, variable *found, size_t size);

/* How many variables of that vendor have a name that is `stem` with a number after it. */
size_t variable_count_numbered(const variable_source *source, const char *stem, const char *vendor);

#endif
