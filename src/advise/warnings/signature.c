/*
 * The warnings on what is hashed and signed. Each reports its first case only, since every finding
 * costs the iterator another walk over all of them.
 */
#include "advise/warnings/warnings.h"
#include "core/signing/der.h"

#include <pegate/certificates.h>
#include <pegate/digest.h>

static void advise_raw_data(rule_judge *judge)
{
    uint64_t end = judge->image->size_of_headers;
    bool has_gap = false;
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, judge->image, 0);
    /*@ loop invariant judge_ok(judge) && walk_fine(&iter.walk);
        loop assigns DIGEST_STATE(&iter), VERDICT(judge), range, end, has_gap;
        loop variant digest_left(&iter); */
    while (pegate_digest_next(&iter, &range) == PEGATE_OK) {
        if (range.section == PEGATE_NO_SECTION || has_gap)
            continue;
        has_gap = range.offset != end;
        if (has_gap)
            pegate_report(judge, section_at(judge->image, range.section), RULE_RAW_DATA_GAP,
                          range.offset, 0);
        end += range.bytes.size;
    }
    if (iter.walk.status == PEGATE_ERR_RAW_OVERLAP)
        pegate_report_field(judge, RULE_RAW_DATA_OVERLAP, iter.walk.error_offset);
}

/* Whether a signature is followed by more than the zeros that pad it. */
static bool has_extra_bytes(pegate_bytes file, pegate_certificate entry)
{
    const der_frame frame = der_frame_of(entry.data);
    const uint64_t used = CERTIFICATE_HEADER_SIZE + frame.start + frame.length;
    const pegate_bytes rest = span_clip(
        file, entry.offset + used, excess(aligned_up(entry.length, CERTIFICATE_ALIGNMENT), used));

    return rest.size >= CERTIFICATE_ALIGNMENT || !pegate_span_is_zero(rest);
}

static void advise_certificates(rule_judge *judge)
{
    const pegate_directory table =
        pegate_directory_or_zero(judge->image, PEGATE_DIRECTORY_CERTIFICATE);
    const rule_place place = record_at(table.offset);
    const uint32_t start = table.virtual_address;
    pegate_certificate_iter iter;
    pegate_certificate entry;

    if (table.size == 0)
        return;
    if (start % CERTIFICATE_ALIGNMENT != 0)
        pegate_report(judge, place, RULE_CERTIFICATE_ALIGNMENT, start, CERTIFICATE_ALIGNMENT);
    else
        pegate_expect_aligned(judge, place, RULE_CERTIFICATE_ALIGNMENT, wide_add(start, table.size),
                              CERTIFICATE_ALIGNMENT);
    pegate_certificate_begin(&iter, judge->image);
    /*@ loop invariant judge_ok(judge) && walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), entry;
        loop variant LARGEST_U32 - iter.walk.internal.position; */
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK) {
        if (entry.type == PEGATE_CERTIFICATE_PKCS7 && has_extra_bytes(judge->image->bytes, entry)) {
            pegate_report_field(judge, RULE_CERTIFICATE_EXTRA_BYTES, entry.offset);
            return;
        }
    }
}

void pegate_advise_signature(rule_judge *judge)
{
    advise_raw_data(judge);
    advise_certificates(judge);
}
