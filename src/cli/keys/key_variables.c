#include "cli/keys/key_variables.h"
#include "cli/keys/key_text.h"

#include <stdlib.h>

#define OVMF_SWITCH_VENDOR "f0a30bc7-af08-4556-99c4-001009c93a44"

enum { MOST_MOKX_PARTS = 32, MOK_POLICY_DEMANDS_NX = 1 };

/* Frees the variable. */
static void take_keys(cli_run *run, key_store *store, variable *found)
{
    key_reading reading = { .store = store, .source = found->source };

    key_reading_end(run, &reading, key_read_contents(&reading, &found->file));
    free(found->file.data);
}

static bool read_database(cli_run *run, key_ring *ring, list_id list)
{
    key_store *store = &ring->lists[list];
    variable found;
    const bool is_there =
        variable_read(run, &ring->variables, store->name, DATABASE_VENDOR, &found);

    if (is_there)
        take_keys(run, store, &found);
    return is_there;
}

/* A variable under shim's own name. shim deletes one that a running system could have written. */
static bool read_own(cli_run *run, key_ring *ring, const char *name, variable *found)
{
    const uint32_t kept = VARIABLE_NON_VOLATILE | VARIABLE_BOOT;

    if (!variable_read(run, &ring->variables, name, SHIM_VENDOR, found))
        return false;
    if (found->attributes == 0 || (found->attributes & (kept | VARIABLE_RUNTIME)) == kept)
        return true;
    warn_that(run, found->source, "it does not count: shim deletes it, as its attributes are 0x%x",
              (unsigned)found->attributes);
    free(found->file.data);
    return false;
}

static uint16_t own_flag(cli_run *run, key_ring *ring, const char *name)
{
    variable found;

    return read_own(run, ring, name, &found) ? variable_take_number(run, &found, 1) : 0;
}

static uint16_t flag_or(cli_run *run, key_ring *ring, const char *name, const char *vendor,
                        uint16_t otherwise)
{
    variable found;

    return variable_read(run, &ring->variables, name, vendor, &found)
               ? variable_take_number(run, &found, 1)
               : otherwise;
}

/* What restricts counts under shim's own name for it, and under that of its mirror. */
static uint16_t restricting_flag(cli_run *run, key_ring *ring, const char *name, const char *mirror)
{
    return own_flag(run, ring, name) | flag_or(run, ring, mirror, SHIM_VENDOR, 0);
}

/* shim's mirrors are volatile. Something else wrote one that is not, and shim deletes it. */
static bool is_forged(const variable *mirror)
{
    return (mirror->attributes & VARIABLE_NON_VOLATILE) != 0;
}

static bool verifies_nothing(cli_run *run, key_ring *ring)
{
    variable found;

    if (read_own(run, ring, "MokSBState", &found))
        return variable_take_number(run, &found, 1) == 1;
    return variable_read(run, &ring->variables, "MokSBStateRT", SHIM_VENDOR, &found) &&
           variable_take_number(run, &found, 1) == 1 && !is_forged(&found);
}

/*
 * The mirror starts with the keys of the shim that made it, which another shim does not have. One
 * certificate has shim's GUID as its owner. A built-in db has several, under its vendor's GUID.
 */
static size_t count_built_in(const key_entry *entries, size_t count)
{
    static const char shim[] = "\x50\xab\x5d\x60\x46\xe0\x00\x43\xab\xb6\x3d\xd8\x10\xdd\x8b\x23";
    static const uint8_t nobody[OWNER_SIZE];
    size_t alike = 0;

    if (count == 0 || memcmp(entries[0].owner, nobody, OWNER_SIZE) == 0)
        return 0;
    if (memcmp(entries[0].owner, shim, OWNER_SIZE) == 0)
        return 1;
    while (alike < count && memcmp(entries[alike].owner, entries[0].owner, OWNER_SIZE) == 0)
        alike++;
    return alike > 1 ? alike : 0;
}

static void read_mok_mirror(cli_run *run, key_ring *ring, size_t source)
{
    key_store *store = &ring->lists[LIST_MOK];
    variable found;

    if (!variable_read_from(run, &ring->variables, source, "MokListRT", SHIM_VENDOR, &found))
        return;
    if (ring->is_for_whole_boot && is_forged(&found)) {
        warn_that(run, found.source,
                  "it does not count: it is not volatile, so shim did not make it");
        free(found.file.data);
        return;
    }
    /* For one file, people also write this variable by hand to try a key. */
    if (is_forged(&found))
        warn_that(run, found.source,
                  "it counts here as keys to try, but a machine's shim would delete it: "
                  "it is not volatile, so shim did not make it");
    take_keys(run, store, &found);
    ring->mok_is_mirror = true;
    for (size_t i = count_built_in(store->entries, store->count); i > 0; i--) {
        store->entries[i - 1].why_shim_passes_over =
            "it is taken for a key of the shim that made MokListRT, which this shim lacks";
        ring->doubts_mok_mirror = true;
    }
}

/* shim admits from the first part of its mirror, which is the one that efivarfs shows. */
static void read_mok(cli_run *run, key_ring *ring)
{
    static const source_kind preferred[] = { SOURCE_EFIVARFS, SOURCE_MOK_VARIABLES };
    const variable_set *set = &ring->variables;
    variable found;

    if (read_own(run, ring, "MokList", &found))
        take_keys(run, &ring->lists[LIST_MOK], &found);
    for (size_t i = 0; i < COUNT_OF(preferred); i++)
        for (size_t source = 0; source < set->count; source++)
            if (ring->lists[LIST_MOK].count == 0 && set->sources[source].kind == preferred[i])
                read_mok_mirror(run, ring, source);
}

/* shim shows a long MokListX to the system in parts, and obeys all of it. Only the first has no
 * number. */
static void read_mokx_mirror(cli_run *run, key_ring *ring, size_t source)
{
    const variable_source *from = &ring->variables.sources[source];
    const size_t numbered = variable_count_numbered(from, "MokListXRT", SHIM_VENDOR);
    char name[32] = "MokListXRT";
    variable found;

    if (numbered > MOST_MOKX_PARTS) {
        complain_that(run, from->path, "MokListXRT passes the limit of %d numbered parts",
                      MOST_MOKX_PARTS);
        return;
    }
    /* Asking past the last part finds one whose name is only nearly right. */
    for (size_t part = 0; part <= MOST_MOKX_PARTS; part++) {
        if (part != 0)
            (void)snprintf(name, sizeof name, "MokListXRT%zu", part);
        if (variable_read_from(run, &ring->variables, source, name, SHIM_VENDOR, &found)) {
            take_keys(run, &ring->lists[LIST_MOKX], &found);
        } else if (numbered != 0 && part <= numbered) {
            complain_that(run, from->path,
                          "the part %s is missing, so the revocations are not all there", name);
            return;
        }
    }
}

static void take_level(cli_run *run, revocation_lists *levels, variable *found)
{
    revocation_list_take(run, levels, found->source, found->value);
    free(found->file.data);
}

/* A forged mirror still revokes, but its date must not keep shim from storing its own level. */
static void read_levels(cli_run *run, key_ring *ring)
{
    variable found;

    if (read_own(run, ring, "SbatLevel", &found))
        take_level(run, &ring->machine_levels, &found);
    if (variable_read(run, &ring->variables, "SbatLevelRT", SHIM_VENDOR, &found))
        take_level(run,
                   ring->is_for_whole_boot && is_forged(&found) ? &ring->given_levels
                                                                : &ring->machine_levels,
                   &found);
}

static void read_shim_variables(cli_run *run, key_ring *ring)
{
    variable found;

    read_mok(run, ring);
    if (read_own(run, ring, "MokListX", &found))
        take_keys(run, &ring->lists[LIST_MOKX], &found);
    for (size_t source = 0; source < ring->variables.count; source++)
        read_mokx_mirror(run, ring, source);
    read_levels(run, ring);
    ring->sbat_policy =
        (uint8_t)flag_or(run, ring, "SbatPolicy", SHIM_VENDOR, SBAT_POLICY_AUTOMATIC);
    ring->shim_verifies_nothing = verifies_nothing(run, ring);
    ring->shim_ignores_db = restricting_flag(run, ring, "MokDBState", "MokIgnoreDB") != 0;
    ring->shim_demands_nx =
        (restricting_flag(run, ring, "MokPolicy", "MokPolicyRT") & MOK_POLICY_DEMANDS_NX) != 0;
}

/*
 * A running firmware says whether Secure Boot is on. A store is whole, so there the lack of PK
 * means that it is off. A folder that lacks both may be a partial copy.
 */
static void read_secure_boot(cli_run *run, key_ring *ring, bool has_db)
{
    enum { OFF = 0, ON = 1, UNKNOWN = 0x100 };
    variable_set *set = &ring->variables;
    uint16_t state = flag_or(run, ring, "SecureBoot", GLOBAL_VENDOR, UNKNOWN);

    if (state == UNKNOWN && variable_exists(run, set, "PK", GLOBAL_VENDOR))
        state = flag_or(run, ring, "SecureBootEnable", OVMF_SWITCH_VENDOR, ON);
    for (size_t source = 0; state == UNKNOWN && source < set->count; source++)
        if (set->sources[source].kind == SOURCE_STORE)
            state = OFF;
    if (state == UNKNOWN && !has_db && run->options.db.count == 0)
        complain(run, set->sources[0].path,
                 "it has none of the variables SecureBoot, PK and db; give all of efivars");
    ring->secure_boot_is_off = state == OFF;
}

/* A folder with none of the variables is the wrong one, and would silently forbid nothing. */
void key_ring_read_variables(cli_run *run, key_ring *ring)
{
    const path_list *sources = &run->options.efivars;
    const bool has_shim = has_option(&run->options, OPTION_SHIM) || ring->is_for_whole_boot;

    for (size_t i = 0; i < sources->count; i++)
        if (!variables_add(run, &ring->variables, sources->paths[i]))
            return;
    const bool has_db = read_database(run, ring, LIST_DB);

    (void)read_database(run, ring, LIST_DBX);
    if (has_shim)
        read_shim_variables(run, ring);
    if (ring->is_for_whole_boot)
        read_secure_boot(run, ring, has_db);
    for (size_t i = 0; i < sources->count && run->status == EXIT_FINE; i++) {
        const variable_source *source = &ring->variables.sources[i];
        const bool may_be_empty =
            ring->is_for_whole_boot && (sources->count == 1 || source->kind != SOURCE_EFIVARFS);

        if ((source->found == 0 && !may_be_empty) ||
            (!has_db && !has_shim && run->options.db.count == 0))
            complain(run, source->path, "it has no variable db-" DATABASE_VENDOR);
    }
}
