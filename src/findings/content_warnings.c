/* The warnings on what the headers point to. As in src/check, each reports one case. */
#include "findings/warnings.h"

#include <pegate/certificates.h>
#include <pegate/digest.h>

static void warn_raw_data(rule_judge *judge)
{
    uint64_t end = judge->image->size_of_headers;
    bool has_gap = false;
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, judge->image, 0);
    /*@ loop invariant image_ok(judge->image) && walk_fine(&iter.walk);
        loop assigns DIGEST_STATE(&iter), VERDICT(judge), range, end, has_gap;
        loop variant digest_left(&iter); */
    while (pegate_digest_next(&iter, &range) == PEGATE_OK) {
        if (range.section == PEGATE_NO_SECTION || has_gap)
            continue;
        judge_enter_section(judge, range.section);
        has_gap = range.offset != end;
        if (has_gap)
            REPORT(judge, RAW_DATA_GAP, range.offset);
        end += range.bytes.size;
    }
    judge->section = PEGATE_NO_SECTION;
    if (iter.walk.status == PEGATE_ERR_RAW_OVERLAP)
        pegate_judge_blame(judge, ROW_OF_RAW_DATA_OVERLAP, iter.walk.error_offset);
}

/* The size of the DER value at the start of `data`, with its tag and length. */
static uint64_t der_size(pegate_bytes data)
{
    const uint32_t first = span_u8(data, 1);
    const bool is_short = (first & 0x80) == 0;
    const uint32_t more = is_short ? 0 : (uint32_t)smaller(first % 0x80, 4);
    uint64_t length = is_short ? first : 0;

    /*@ loop assigns i, length; loop variant more - i; */
    for (uint32_t i = 0; i < more; i++)
        length = length % 0x1000000 * 0x100 + span_u8(data, 2 + i);
    return 2 + more + length;
}

/* Whether a signature is followed by more than the zeros that pad it. */
static bool has_extra_bytes(pegate_bytes file, pegate_certificate entry)
{
    const uint64_t used = 8 + der_size(entry.data);
    const pegate_bytes rest =
        span_clip(file, entry.offset + used, excess(round_up(entry.length, 8), used));

    return rest.size >= 8 || pegate_span_word_sum(rest) != 0;
}

static void warn_certificates(rule_judge *judge)
{
    const pegate_directory table =
        pegate_directory_or_zero(judge->image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint32_t start = table.virtual_address;
    pegate_certificate_iter iter;
    pegate_certificate entry;

    judge->record = table.offset;
    if (table.size != 0)
        EXPECT(judge, CERTIFICATE_ALIGNMENT, start % 8 != 0 ? start : wide_add(start, table.size),
               8);
    pegate_certificate_begin(&iter, judge->image);
    /*@ loop invariant image_ok(judge->image) && walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), entry;
        loop variant UINT32_MAX - iter.walk.internal.position; */
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK) {
        if (entry.type == PEGATE_CERTIFICATE_PKCS7 && has_extra_bytes(judge->image->bytes, entry)) {
            pegate_judge_blame(judge, ROW_OF_CERTIFICATE_EXTRA_BYTES, entry.offset);
            return;
        }
    }
}

void pegate_warn_contents(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const pegate_field stored = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM);

    warn_raw_data(judge);
    warn_certificates(judge);
    /* A driver's has a rule of its own. */
    if (stored.value != 0 && image->subsystem != PEGATE_SUBSYSTEM_NATIVE &&
        pegate_judge_minds(judge, ROW_OF_CHECKSUM))
        EXPECT(judge, CHECKSUM, stored.value, pegate_checksum_of(image, stored));
}
