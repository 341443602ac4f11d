/* SBAT, certificates and signature lists. */
#include "generator/draft.h"

#include <stdio.h>

/* The last row is revoked, by one generation, in the inverted file of a pair. */
static const struct {
    const char *component;
    uint16_t generation, required;
} rows[] = {
    { "sbat", 1, 1 }, { "boot", 9, 0 }, { "boot.vendor", 40961, 255 }, { "last", 51234, 51234 }
};

static void put_row_start(draft *d, const char *component, uint32_t generation)
{
    char digits[16];

    (void)snprintf(digits, sizeof digits, ",%u", (unsigned)generation);
    (void)put_text(d, "sbat.component", component);
    (void)put_text(d, NULL, digits);
    intend("sbat.generation", generation);
}

void put_sbat(draft *d)
{
    static const char *const columns[] = { "sbat.vendor", "sbat.package", "sbat.version",
                                           "sbat.url" };

    for (size_t i = 0; i < LENGTH_OF(rows); i++) {
        put_row_start(d, rows[i].component, rows[i].generation);
        for (size_t column = 0; column < LENGTH_OF(columns); column++) {
            put(d, 1, ',');
            (void)put_word(d, columns[column], "");
        }
        (void)put_text(d, NULL, i % 2 == 0 ? "\n" : ",extra\r\n");
    }
}

void put_revocations(draft *d)
{
    const uint64_t list_room = 256;
    const uint64_t start = d->at;

    for (size_t i = 0; i < LENGTH_OF(rows); i++) {
        const bool revokes = d->how.is_inverted && i + 1 == LENGTH_OF(rows);

        put_row_start(d, rows[i].component, rows[i].required + (revokes ? 1U : 0U));
        (void)put_text(d, NULL, i == 0 ? ",2024010900\n" : "\n");
        if (revokes)
            intend("sbat.required", rows[i].required + 1U);
    }
    skip(d, start + list_room - d->at);
}

void put_certificates(draft *d)
{
    d->bias = 0;
    align(d, 8);
    begin_directory(d, CERTIFICATES);
    for (uint32_t i = 0; i < 3; i++) {
        const uint64_t size = i == 1 ? 0x101 : choose(d, 1, 24);

        put_known(d, "certificate.length", 4, 8 + size);
        (void)put_fresh(d, "certificate.revision", 2);
        (void)put_fresh(d, "certificate.type", 2);
        (void)put_noise(d, "certificate.data", size);
        align(d, 8);
    }
    end_directory(d, CERTIFICATES);
    intend("overlay.certificates_size", d->directories[CERTIFICATES].size);
}

void put_signature_lists(draft *d)
{
    /* Each GUID as two little-endian numbers. The first, RSA-2048, has no kind of its own. */
    static const struct {
        uint64_t guid[2];
        uint16_t size, time_size;
    } types[] = {
        { { 0x4e34269c3c5766e8, 0xb6b3856e77ed14aa }, 256, 0 },
        { { 0x4aa794e4a5c059a1, 0x72f02b5c15abb587 }, 37, 0 },
        { { 0x4ac9cf10826ca512, 0xbd31664901be87b1 }, 20, 0 },
        { { 0x4092504cc1c41626, 0x28439336f941a9ac }, 32, 0 },
        { { 0x48c99fd0ff3e5307, 0x011e706cd58af185 }, 48, 0 },
        { { 0x4f50a6c4093e0fae, 0x9ac1892b1ed41b9f }, 64, 0 },
        { { 0x407996c03bd2a492, 0xed03f18ef9fc20b4 }, 32, 16 },
        { { 0x4ee680c27076876e, 0x5b86a649b328d2aa }, 48, 16 },
        { { 0x4cda2502446dbf63, 0x9dfeb0d26524fabc }, 64, 16 },
    };

    for (size_t kind = 0; kind < LENGTH_OF(types); kind++) {
        const uint64_t count = choose(d, 1, 3);
        const uint64_t extra = choose(d, 0, 5);
        const uint64_t step = 16U + types[kind].size + types[kind].time_size;

        put(d, 8, types[kind].guid[0]);
        put(d, 8, types[kind].guid[1]);
        put(d, 4, 28 + extra + count * step);
        put(d, 4, extra);
        put(d, 4, step);
        (void)put_noise(d, NULL, extra);
        for (uint64_t i = 0; i < count; i++) {
            intend("signature.kind", kind);
            intend("signature.index", i);
            (void)put_noise(d, "signature.owner", 16);
            (void)put_noise(d, "signature.data", types[kind].size);
            (void)put_noise(d, "signature.revoked", types[kind].time_size);
        }
    }
}
