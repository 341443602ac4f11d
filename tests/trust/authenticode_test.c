#include "support/test.h"

/* The OIDs are those of RFC 2315, Microsoft's Authenticode specification, RFC 3279 and RFC 5754. */
#define SIGNED_DATA "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02"
#define INDIRECT_DATA "\x06\x0a\x2b\x06\x01\x04\x01\x82\x37\x02\x01\x04"
#define SHA1 "\x2b\x0e\x03\x02\x1a"
#define SHA2 "\x60\x86\x48\x01\x65\x03\x04\x02"

static pegate_authenticode claims;
static size_t content_size;

/* The signature grows from its end, so that each length is known when it is written. */
static void prepend(const void *bytes, size_t size)
{
    const size_t old_size = built_size;

    resize(old_size + size);
    memmove(&built[size], built, old_size);
    memcpy(built, bytes, size);
}
#define PREPEND(literal) prepend(literal, sizeof(literal) - 1)

/* Makes a value of all but the last `outside` bytes. With 0 digits, its length is short. */
static void wrap(uint8_t tag, uint8_t digits, size_t outside)
{
    const size_t length = built_size - outside;
    uint8_t header[8] = { tag, (uint8_t)(digits == 0 ? length : 0x80U + digits) };

    for (uint8_t i = 0; i < digits; i++)
        header[2 + i] = (uint8_t)((uint64_t)length >> 8 * (digits - 1 - i));
    prepend(header, 2U + digits);
}

typedef struct {
    const char *oid;
    size_t digest_size;
    uint8_t digits;                      /* of the outer lengths */
    size_t after_digest, after_its_info; /* stray bytes in the content */
} shape;

static void build_signature(shape wanted)
{
    build_zeros(wanted.digest_size + wanted.after_digest + wanted.after_its_info);
    memset(built, 0xd1, wanted.digest_size);
    wrap(0x04, 0, wanted.after_digest + wanted.after_its_info);
    const size_t digest_end = built_size;
    prepend(wanted.oid, strlen(wanted.oid));
    wrap(0x06, 0, digest_end);
    wrap(0x30, 0, digest_end);
    wrap(0x30, 0, wanted.after_its_info);
    PREPEND("\x30\x01\x00");
    content_size = built_size;
    wrap(0x30, wanted.digits, 0);
    wrap(0xa0, wanted.digits, 0);
    PREPEND(INDIRECT_DATA);
    wrap(0x30, wanted.digits, 0);
    PREPEND("\x02\x01\x01\x31\x00");
    wrap(0x30, wanted.digits, 0);
    wrap(0xa0, wanted.digits, 0);
    PREPEND(SIGNED_DATA);
    wrap(0x30, wanted.digits, 0);
}

static pegate_status read_built(void)
{
    return pegate_authenticode_read((pegate_bytes){ copy_built(), built_size }, &claims);
}

TEST(each_known_algorithm_has_its_kind_and_exactly_its_size)
{
    static const struct {
        const char *oid;
        size_t size;
        pegate_signature_kind kind;
    } hashes[] = { { SHA1, 20, PEGATE_SIGNATURE_SHA1 },
                   { SHA2 "\x01", 32, PEGATE_SIGNATURE_SHA256 },
                   { SHA2 "\x02", 48, PEGATE_SIGNATURE_SHA384 },
                   { SHA2 "\x03", 64, PEGATE_SIGNATURE_SHA512 } };

    for (size_t i = 0; i < COUNT_OF(hashes); i++) {
        build_signature(
            (shape){ .oid = hashes[i].oid, .digest_size = hashes[i].size, .digits = 2 });
        assert_ok(read_built());
        assert_int_equal(claims.kind, hashes[i].kind);
        assert_text(claims.algorithm, hashes[i].oid);
        assert_int_equal(claims.digest.size, hashes[i].size);
        assert_int_equal(claims.content.size, content_size);
        assert_ptr_equal(&claims.digest.data[claims.digest.size],
                         &claims.content.data[content_size]);
        assert_int_equal(claims.digest.data[0], 0xd1);
        for (size_t size = hashes[i].size - 1; size <= hashes[i].size + 1; size += 2) {
            build_signature((shape){ .oid = hashes[i].oid, .digest_size = size, .digits = 2 });
            assert_status(read_built(), ERR_AUTHENTICODE);
        }
    }
}

TEST(an_unknown_algorithm_may_have_any_digest_but_none)
{
    build_signature((shape){ .oid = "\x2a", .digest_size = 1 });
    assert_ok(read_built());
    assert_int_equal(claims.kind, PEGATE_SIGNATURE_OTHER);
    build_signature((shape){ .oid = "\x2a", .digest_size = 0 });
    assert_status(read_built(), ERR_AUTHENTICODE);
    build_signature((shape){ .oid = "", .digest_size = 1 });
    assert_status(read_built(), ERR_AUTHENTICODE);
}

TEST(a_length_has_up_to_four_bytes_and_is_never_left_open)
{
    for (uint8_t digits = 0; digits <= 5; digits++) {
        build_signature((shape){ .oid = SHA1, .digest_size = 20, .digits = digits });
        assert_int_equal(read_built(), digits <= 4 ? PEGATE_OK : PEGATE_ERR_AUTHENTICODE);
    }
    build_signature((shape){ .oid = SHA1, .digest_size = 20 });
    resize(built_size + 0x80);
    assert_ok(read_built());
    built[2 + sizeof SIGNED_DATA - 1 + 2 + 2 + 3 + 1] = 0x80; /* the length of the empty SET */
    assert_status(read_built(), ERR_AUTHENTICODE);
}

TEST(a_value_of_more_than_255_bytes_is_read_whole)
{
    for (size_t filler = 0x7f; filler < 0x30000; filler = filler * 2 + 1) {
        build_signature((shape){ .oid = SHA1, .digest_size = 20 });
        const size_t size = built_size - 2;

        memmove(built, &built[2], size);
        resize(size);
        resize(size + filler);
        wrap(0x30, 3, 0);
        assert_ok(read_built());
        resize(built_size - 1);
        assert_status(read_built(), ERR_AUTHENTICODE);
    }
}

TEST(nothing_may_follow_the_digest_in_the_content)
{
    build_signature((shape){ .oid = SHA1, .digest_size = 20, .after_digest = 1 });
    assert_status(read_built(), ERR_AUTHENTICODE);
    build_signature((shape){ .oid = SHA1, .digest_size = 20, .after_its_info = 1 });
    assert_status(read_built(), ERR_AUTHENTICODE);
}

TEST(every_tag_and_type_on_the_way_counts)
{
    /* Where each tag lies in a signature with short lengths, and the last byte of each type. */
    static const size_t places[] = { 0,  2,  12, 13, 15, 17, 20, 22, 24,
                                     35, 36, 38, 40, 43, 45, 47, 54 };

    for (size_t i = 0; i < COUNT_OF(places); i++) {
        build_signature((shape){ .oid = SHA1, .digest_size = 20 });
        built[places[i]] ^= 1;
        assert_status(read_built(), ERR_AUTHENTICODE);
    }
}

TEST(every_cut_fails)
{
    build_signature((shape){ .oid = SHA1, .digest_size = 20, .digits = 2 });
    for (size_t size = 0; size < built_size; size++)
        assert_status(pegate_authenticode_read((pegate_bytes){ built, size }, &claims),
                      ERR_AUTHENTICODE);
    assert_ok(read_built());
}
