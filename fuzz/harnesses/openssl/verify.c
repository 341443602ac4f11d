/*
 * The verdict on an image. Every seed is signed by one key, the leaf's, and a fuzzer cannot sign.
 * So whatever it makes of a seed, forbidding the leaf or those above it must deny the file.
 */
#include "cli/trust/judge.h"
#include "trust/fixtures.h"

/* Each issues the one before. TOP does so with MD2, so that this link cannot be checked. */
enum { LEAF, MIDDLE, ROOT, TOP, CHAIN_LENGTH };
static key_store chain;        /* their certificates */
static key_store chain_hashes; /* the hashes of those */
static key_store chain_twins;  /* their keys, under other names */

static key_ring ring;

static bool is_admitted(const pegate_image *image, bool by_shim)
{
    static file_verdict verdict;

    judge_image(&verdict, image, &ring, by_shim ? ROLE_SECOND_STAGE : ROLE_FIRMWARE);
    REQUIRE(verdict.denied ||
            (verdict.admitted && !verdict.store->denies && verdict.error.severity == EXIT_FINE));
    see_bytes(verdict.reason, strlen(verdict.reason));
    verdict_free(&verdict);
    return !verdict.denied;
}

static void add(list_id list, key_entry entry)
{
    REQUIRE(entry.certificate == NULL || crypto_certificate_keep(entry.certificate) != NULL);
    REQUIRE(key_store_add(&ring.lists[list], entry));
}

static list_id some_denying_list(bool by_shim)
{
    static const list_id lists[] = { LIST_DBX, LIST_SHIM_DBX, LIST_MOKX };

    return lists[by_shim ? fuzz_choose(COUNT_OF(lists)) : 0];
}

static void set_level(unsigned generation)
{
    char level[32];

    (void)snprintf(level, sizeof level, "sbat,1,2030010100\ngrub,%u\n", generation);
    revocation_lists_free(&ring.shim_levels);
    revocation_list_take(silent_run(), &ring.shim_levels, "level", bytes_of(level));
}

static void require_denial(const pegate_image *image, bool by_shim, key_entry trusted,
                           key_entry forbidden)
{
    add(by_shim && fuzz_choose(2) == 0 ? LIST_MOK : LIST_DB, trusted);
    add(some_denying_list(by_shim), forbidden);
    REQUIRE(!is_admitted(image, by_shim));
    key_ring_free(&ring);
}

/* The signature may omit all that is above the trusted certificate. Then only its issuer is in
 * reach, and only as a certificate. shim reads no hash of one. */
static void forbid_in_every_way(const pegate_image *image, bool by_shim)
{
    for (size_t trusted = LEAF; trusted < TOP; trusted++) {
        const key_entry anchor = chain.entries[trusted];

        require_denial(image, by_shim, anchor, chain.entries[trusted + 1]);
        for (size_t i = LEAF; i <= trusted; i++) {
            require_denial(image, by_shim, anchor, chain.entries[i]);
            require_denial(image, by_shim, anchor, chain_twins.entries[i]);
            if (!by_shim)
                require_denial(image, by_shim, anchor, chain_hashes.entries[i]);
        }
    }
}

/* Few inputs keep a valid signature, so those get every case. */
static void forbid_the_signer(const pegate_image *image, bool by_shim)
{
    add(LIST_DB, chain.entries[LEAF]);
    add(LIST_DB, chain.entries[MIDDLE]);
    add(LIST_DB, chain.entries[ROOT]);
    const bool is_trusted = is_admitted(image, by_shim);

    key_ring_free(&ring);
    if (is_trusted)
        forbid_in_every_way(image, by_shim);
}

/* Trusting the file's own hash lets a changed image get as far as SBAT and the loader's rules. */
static void revoke_more(const pegate_image *image, bool by_shim)
{
    const key_store *source = fuzz_choose(2) == 0 ? &chain : &chain_hashes;
    const unsigned generation = fuzz_choose(6);
    key_entry own_hash = { .kind = KEY_IMAGE_HASH, .hash = HASH_SHA256, .source = "hash" };
    file_error error;
    const bool has_hash = crypto_digest(image, HASH_SHA256, 0, &own_hash.value, &error);

    add(LIST_DB, has_hash && fuzz_choose(2) == 0 ? own_hash : chain.entries[fuzz_choose(TOP)]);
    set_level(generation);
    const bool was_admitted = is_admitted(image, by_shim);

    if (by_shim && fuzz_choose(2) == 0)
        set_level(generation + 1 + fuzz_choose(3));
    else
        add(some_denying_list(by_shim), source->entries[fuzz_choose(CHAIN_LENGTH)]);
    REQUIRE(was_admitted || !is_admitted(image, by_shim));
}

/* The laws would also hold if nothing were ever admitted. */
static void require_that_a_seed_is_admitted(void)
{
    const owned_bytes file = read_fixture("signed");
    pegate_image image;

    REQUIRE(pegate_open(&image, file.data, file.size) == PEGATE_OK);
    for (size_t trusted = LEAF; trusted < TOP; trusted++) {
        add(LIST_DB, chain.entries[trusted]);
        set_level(1);
        REQUIRE(is_admitted(&image, false) && is_admitted(&image, true));
        key_ring_free(&ring);
    }
    free(file.data);
}

static void read_chain(key_store *store, const char *name)
{
    const owned_bytes file = read_fixture(name);

    REQUIRE(read_keys(store, view_of_owned(file)) && store->count == CHAIN_LENGTH);
    free(file.data);
}

static void start_once(void)
{
    if (chain.count != 0)
        return;
    (void)silent_run();
    key_ring_start(&ring);
    read_chain(&chain, "chain");
    read_chain(&chain_hashes, "chain-hashes");
    read_chain(&chain_twins, "chain-twins");
    require_that_a_seed_is_admitted();
}

static void fuzz_verify(const uint8_t *data, size_t size)
{
    const bool by_shim = fuzz_choose(2) == 0;
    pegate_image image;

    if (pegate_open(&image, data, size) != PEGATE_OK)
        return;
    forbid_the_signer(&image, by_shim);
    revoke_more(&image, by_shim);
    key_ring_free(&ring);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static fuzz_area *const area = fuzz_verify;

    start_once();
    return fuzz_run(&area, 1, data, size);
}
