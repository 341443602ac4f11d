/* The digest's ranges, the certificate table, and the digest in a signature. */
#include "areas/areas.h"
#include "compare/compare.h"

enum { LARGEST_IMAGE = 1 << 15 };

/* Marks the hashed bytes of the file in `hashed`. Returns whether there is a digest. */
static bool see_digest(const pegate_image *image, uint8_t *hashed)
{
    pegate_digest_iter iter;
    pegate_digest_range range;
    uint64_t total = 0;

    pegate_digest_begin(&iter, image, fuzz_choose(PEGATE_DIGEST_PAD_TRAILER + 1));
    EACH (image, iter, pegate_digest_next, range) {
        total += range.bytes.size;
        REQUIRE(range.bytes.size != 0 && total < (uint64_t)image->bytes.size + 8);
        if (range.offset == image->bytes.size) {
            see_bytes(range.bytes.data, range.bytes.size);
            continue;
        }
        see_view(image, range.bytes);
        REQUIRE(range.bytes.data == &image->bytes.data[range.offset]);
        memset(&hashed[range.offset], 1, range.bytes.size);
    }
    return iter.walk.status == PEGATE_END;
}

static bool see_certificates(const pegate_image *image)
{
    pegate_certificate_iter iter;
    pegate_certificate entry;
    pegate_authenticode claims;
    bool any = false;

    pegate_certificate_begin(&iter, image);
    EACH (image, iter, pegate_certificate_next, entry) {
        REQUIRE(entry.data.size + 8 == entry.length);
        see_view(image, entry.data);
        see(entry.type ^ entry.revision);
        if (see_ok(pegate_authenticode_read(entry.data, &claims))) {
            see_view(image, claims.content);
            see_view(image, claims.algorithm);
            see_view(image, claims.digest);
        }
        any = true;
    }
    return any;
}

/* Each loaded byte is zero fill, or comes from a place in the file that the digest covers. */
static void require_loaded_bytes_hashed(const pegate_image *image, const uint8_t *hashed)
{
    pegate_field checksum;
    pegate_directory table;
    pegate_load_result result;
    uint8_t *memory = malloc(image->size_of_image);

    REQUIRE(memory != NULL && pegate_load(image, PEGATE_PROFILE_UEFI, memory, image->size_of_image,
                                          image->image_base, &result) == PEGATE_OK);
    REQUIRE(pegate_field_read(image, PEGATE_FIELD_CHECK_SUM, &checksum) == PEGATE_OK);
    REQUIRE(pegate_directory_read(image, PEGATE_DIRECTORY_CERTIFICATE, &table) == PEGATE_OK);
    /* The headers' own copies of these two are the only exceptions. */
    for (uint32_t rva = 0, offset; rva < image->size_of_image; rva++) {
        const bool excepted = rva - checksum.offset < 4 || rva - table.offset < 8;
        if (pegate_rva_to_offset(image, rva, &offset) == PEGATE_OK)
            REQUIRE(memory[rva] == image->bytes.data[offset] && (hashed[offset] || excepted));
        else
            REQUIRE(memory[rva] == 0);
    }
    free(memory);
}

void fuzz_signature(const uint8_t *data, size_t size)
{
    pegate_image image;
    uint8_t *hashed = calloc(size + 1, 1);

    compare(compare_signature, data, size);
    REQUIRE(hashed != NULL);
    fuzz_open(&image, data, size);
    const bool has_digest = see_digest(&image, hashed);
    const bool is_signed = see_certificates(&image);
    const bool is_sound_data = see_ok(pegate_check_data(&image, NULL));

    PROPERTY(has_digest || !is_signed || !is_sound_data);
    if (is_signed && !fuzz_input_changes() &&
        pegate_check(&image, PEGATE_PROFILE_UEFI, NULL) == PEGATE_OK) {
        REQUIRE(is_sound_data);
        if (image.size_of_image <= LARGEST_IMAGE)
            require_loaded_bytes_hashed(&image, hashed);
    }
    free(hashed);
}
