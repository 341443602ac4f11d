/*
 * Key files, variables and a shim's own lists. What is given as a revocation is used whole or
 * refused: the input's entries are not lost beside another file, in a PEM block, or in a folder.
 */
#include "trust/fixtures.h"

#include <openssl/evp.h>
#include <unistd.h>

/* One certificate, as DER, PEM, base64 and a signature list. */
static const char *const form_names[] = { "der", "pem", "base64", "list" };
static owned_bytes forms[COUNT_OF(form_names)];

static bool is_same_entry(const key_entry *one, const key_entry *other)
{
    if (one->kind != other->kind)
        return false;
    return one->kind == KEY_CERTIFICATE
               ? crypto_is_same_certificate(one->certificate, other->certificate)
               : one->hash == other->hash && digests_equal(&one->value, &other->value);
}

/* `whole` is `before` other entries, those of `part`, and `after` more. */
static void require_within(const key_store *whole, size_t before, const key_store *part,
                           size_t after)
{
    REQUIRE(whole->count == before + part->count + after);
    for (size_t i = 0; i < part->count; i++)
        REQUIRE(is_same_entry(&whole->entries[before + i], &part->entries[i]));
}

static void require_whole_or_refused(owned_bytes file, size_t before, const key_store *alone,
                                     size_t after)
{
    key_store store = { .denies = true };

    if (read_keys(&store, view_of_owned(file)))
        require_within(&store, before, alone, after);
    key_store_free(&store);
    free(file.data);
}

static owned_bytes joined(pegate_bytes first, pegate_bytes second)
{
    const owned_bytes both = { malloc(first.size + second.size), first.size + second.size };

    REQUIRE(both.data != NULL);
    memcpy(both.data, first.data, first.size);
    memcpy(&both.data[first.size], second.data, second.size);
    return both;
}

/* Frees `contents`. */
static owned_bytes in_pem_block(const char *label, owned_bytes contents)
{
    char *text = malloc(2 * contents.size + 128);

    REQUIRE(text != NULL);
    int size = sprintf(text, "-----BEGIN %s-----\n", label);
    size += EVP_EncodeBlock((uint8_t *)&text[size], contents.data, (int)contents.size);
    size += sprintf(&text[size], "\n-----END %s-----\n", label);
    free(contents.data);
    return (owned_bytes){ (uint8_t *)text, (size_t)size };
}

static void join_to_a_certificate(pegate_bytes input, const key_store *alone)
{
    const pegate_bytes der = view_of_owned(forms[0]);

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        require_whole_or_refused(joined(input, view_of_owned(forms[i])), 0, alone, 1);
        require_whole_or_refused(joined(view_of_owned(forms[i]), input), 1, alone, 0);
    }
    require_whole_or_refused(in_pem_block("CERTIFICATE", joined(der, input)), 1, alone, 0);
    require_whole_or_refused(in_pem_block("TRUSTED CERTIFICATE", joined(der, input)), 1, alone, 0);
}

/* Loads a ring from a folder with an empty MokListXRT and the input, which is the shim if it has no
 * `name`. Returns whether the command would go on. */
static bool load_folder(key_ring *ring, const char *name, pegate_bytes input)
{
    const char *names[] = { "MokListXRT-" SHIM_VENDOR, name != NULL ? name : "shim" };
    const pegate_bytes contents[] = { { (const uint8_t *)"\6\0\0", 4 }, input };
    char folder[] = "/tmp/pegate-fuzz-XXXXXX";
    char paths[COUNT_OF(names)][128];
    cli_run *run = silent_run();

    REQUIRE(mkdtemp(folder) != NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        (void)snprintf(paths[i], sizeof paths[i], "%s/%s", folder, names[i]);
        FILE *file = fopen(paths[i], "wb");
        REQUIRE(file != NULL &&
                fwrite(contents[i].data, 1, contents[i].size, file) == contents[i].size &&
                fclose(file) == 0);
    }
    run->options.given[OPTION_EFIVARS] = run->options.given[OPTION_SHIM] = true;
    run->options.efivars = (path_list){ { folder }, 1 };
    run->options.values[OPTION_SHIM] = name != NULL ? fixture_path("shim") : paths[1];
    key_ring_start(ring);
    key_ring_load(run, ring);
    REQUIRE(unlink(paths[0]) == 0 && unlink(paths[1]) == 0 && rmdir(folder) == 0);
    return run->status == EXIT_FINE;
}

/* Under its own name, shim keeps a variable only if it is stored and no running system sees it. */
static bool shim_deletes(const char *stem, pegate_bytes file)
{
    enum { LOWEST_ATTRIBUTES = 7, STORED_FOR_BOOT = 3 };

    return strcmp(stem, "MokListX") == 0 && without_attributes(file).size != file.size &&
           (file.data[0] & LOWEST_ATTRIBUTES) != STORED_FOR_BOOT;
}

/* `alone` is NULL if the input is refused as a file. */
static void give_as_denying_variable(pegate_bytes input, const key_store *alone)
{
    static const struct {
        const char *stem;
        const char *vendor;
        list_id list;
        bool lacks_a_part;
    } variables[] = { { "dbx", DATABASE_VENDOR, LIST_DBX, false },
                      { "MokListX", SHIM_VENDOR, LIST_MOKX, false },
                      { "MokListXRT1", SHIM_VENDOR, LIST_MOKX, false },
                      { "MokListXRT2", SHIM_VENDOR, LIST_MOKX, true } };
    const size_t chosen = fuzz_choose(COUNT_OF(variables));
    const bool is_misnamed = fuzz_choose(4) == 0;
    char name[64];
    key_ring ring;

    (void)snprintf(name, sizeof name, "%s-%s%s", variables[chosen].stem, variables[chosen].vendor,
                   is_misnamed ? ".bin" : "");
    const bool is_accepted = load_folder(&ring, name, input);
    const bool counts = !shim_deletes(variables[chosen].stem, input);

    REQUIRE(is_accepted ==
            ((alone != NULL || !counts) && !is_misnamed && !variables[chosen].lacks_a_part));
    if (is_accepted && counts)
        require_within(&ring.lists[variables[chosen].list], 0, alone, 0);
    key_ring_free(&ring);
}

static void give_as_something_else(pegate_bytes input)
{
    static const char *const names[] = { "SbatLevelRT-" SHIM_VENDOR, "MokPolicyRT-" SHIM_VENDOR,
                                         "db-" DATABASE_VENDOR, NULL };
    const size_t chosen = fuzz_choose(COUNT_OF(names));
    key_ring ring;

    if (load_folder(&ring, names[chosen], input) && chosen == 0)
        REQUIRE(ring.machine_levels.count == 1 &&
                ring.machine_levels.lists[0].text.size == without_attributes(input).size);
    key_ring_free(&ring);
}

static void fuzz_keys(const uint8_t *data, size_t size)
{
    const pegate_bytes input = { size != 0 ? data : (const uint8_t *)"", size };
    key_store alone = { .denies = true };

    (void)silent_run();
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (forms[i].data == NULL)
            forms[i] = read_fixture(form_names[i]);
    const bool is_accepted = read_keys(&alone, input);

    see(alone.count);
    if (is_accepted)
        join_to_a_certificate(input, &alone);
    if (fuzz_choose(2) == 0)
        give_as_denying_variable(input, is_accepted ? &alone : NULL);
    else
        give_as_something_else(input);
    key_store_free(&alone);
}

FUZZ_HARNESS(fuzz_keys)
