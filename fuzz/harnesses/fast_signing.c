/* For volume, without the model: what the core reads for Secure Boot. */
#include "support/harness.h"

static void see_signatures(const pegate_image *image)
{
    pegate_digest_iter ranges;
    pegate_digest_range range;
    pegate_certificate_iter entries;
    pegate_certificate entry;
    pegate_authenticode claims;

    pegate_digest_begin(&ranges, image, 0);
    while (pegate_digest_next(&ranges, &range) == PEGATE_OK)
        see_place(image, range.bytes);
    pegate_certificate_begin(&entries, image);
    while (pegate_certificate_next(&entries, &entry) == PEGATE_OK) {
        see_place(image, entry.data);
        if (pegate_authenticode_read(entry.data, &claims) == PEGATE_OK)
            see_place(image, claims.digest);
    }
}

static void see_sbat(const pegate_image *image)
{
    static const uint8_t level[] = "sbat,1,2030010100\ngrub,3\n";
    pegate_sbat_verdict verdict;

    if (pegate_sbat_check(image, (pegate_bytes){ level, sizeof level - 1 }, &verdict) ==
        PEGATE_ERR_REVOKED)
        see_place(image, verdict.row.component);
}

/* What is no image may be a variable: signature lists, or a revocation list. */
static void see_variable(const pegate_image *input)
{
    pegate_signature_iter entries;
    pegate_signature entry;
    pegate_sbat_iter rows;
    pegate_sbat_row row;

    pegate_signature_begin(&entries, input->bytes);
    while (pegate_signature_next(&entries, &entry) == PEGATE_OK)
        see_place(input, entry.data);
    pegate_sbat_list_begin(&rows, input->bytes);
    while (pegate_sbat_next(&rows, &row) == PEGATE_OK)
        see_place(input, row.component);
}

static void fuzz_fast_signing(const uint8_t *data, size_t size)
{
    pegate_image image;

    if (pegate_open_image(&image, data, size) != PEGATE_OK)
        see_variable(&(pegate_image){ .bytes = { data, size } });
    else if (fuzz_choose(2) == 0)
        see_signatures(&image);
    else
        see_sbat(&image);
}

FUZZ_HARNESS(fuzz_fast_signing)
