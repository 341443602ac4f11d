/*
 * The rules on what makes a signature ambiguous or incomplete. Each reports its first case only,
 * since every finding costs the iterator another walk over all of them.
 */
#include "rules/subjects.h"

#include <pegate/certificates.h>
#include <pegate/digest.h>

/* Reports how a walk failed. A table that is not in the file has a rule of its own. */
static void report_failed_walk(rule_judge *judge, const rule_row *rule, const pegate_walk *walk)
{
    if (walk->status != PEGATE_END && walk->status != PEGATE_ERR_CERTIFICATE_TABLE)
        pegate_report_field(judge, rule, walk->error_offset);
}

/*
 * The digest must exist, and cover each byte that is loaded: a Windows image is read from before
 * its raw pointers. `run_start` is the offset after the certificate entry, from which the headers
 * are hashed to their end. Returns where the raw data ends.
 */
static uint32_t judge_digest(rule_judge *judge, uint32_t run_start)
{
    const pegate_image *image = judge->image;
    uint32_t run_end = image->size_of_headers;
    bool covered = true;
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, image, 0);
    /* The run is the unbroken stretch of hashed bytes that reaches each section. */
    /*@ loop invariant judge->image == image && judge_ok(judge) && walk_fine(&iter.walk);
        loop assigns DIGEST_STATE(&iter), VERDICT(judge), range, run_start, run_end, covered;
        loop variant digest_left(&iter); */
    while (pegate_digest_next(&iter, &range) == PEGATE_OK) {
        if (range.section == PEGATE_NO_SECTION)
            continue;
        const uint32_t first_loaded = part_of_section(image, range.section).offset;

        run_start = range.offset == run_end ? run_start : range.offset;
        run_end = range.offset + (uint32_t)range.bytes.size;
        if (covered && first_loaded < run_start) {
            covered = false;
            judge_enter_section(judge, range.section);
            pegate_report(judge, &RULE_UNSIGNED_LOADED_BYTES, first_loaded, run_start);
        }
    }
    judge->section = PEGATE_NO_SECTION;
    report_failed_walk(judge, &RULE_DIGEST_UNDEFINED, &iter.walk);
    return run_end;
}

static void judge_certificates(rule_judge *judge)
{
    pegate_certificate_iter iter;
    pegate_certificate entry;

    pegate_certificate_begin(&iter, judge->image);
    /*@ loop invariant walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), entry;
        loop variant LARGEST_U32 - iter.walk.internal.position; */
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK)
        continue;
    report_failed_walk(judge, &RULE_CERTIFICATE_ENTRY, &iter.walk);
}

void pegate_judge_signature(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const pegate_directory table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint64_t table_end = wide_add(table.virtual_address, table.size);

    if (table.size == 0)
        return;
    const uint32_t raw_end = judge_digest(judge, table.offset + DIRECTORY_ENTRY_SIZE);
    judge->record = table.offset;
    pegate_expect_at_most(judge, &RULE_CERTIFICATE_TABLE_RANGE, table_end, image->bytes.size);
    pegate_expect_at_least(judge, &RULE_CERTIFICATE_TABLE_OVERLAP, table.virtual_address, raw_end);
    pegate_expect_at_least(judge, &RULE_CERTIFICATE_TABLE_NOT_LAST, table_end, image->bytes.size);
    judge_certificates(judge);
}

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
        judge_enter_section(judge, range.section);
        has_gap = range.offset != end;
        if (has_gap)
            pegate_report(judge, &RULE_RAW_DATA_GAP, range.offset, 0);
        end += range.bytes.size;
    }
    judge->section = PEGATE_NO_SECTION;
    if (iter.walk.status == PEGATE_ERR_RAW_OVERLAP)
        pegate_report_field(judge, &RULE_RAW_DATA_OVERLAP, iter.walk.error_offset);
}

/*
 * The size of the DER value at the start of `data`, with its tag and length. The length is the byte
 * after the tag or, if that has its top bit set, as many big-endian bytes as its other bits say.
 */
static uint64_t der_size(pegate_bytes data)
{
    const uint32_t first = span_u8(data, 1);
    const bool is_short = (first & 0x80) == 0;
    const uint32_t more = is_short ? 0 : (uint32_t)smaller(first & 0x7f, 4);
    uint64_t length = is_short ? first : 0;

    /*@ loop assigns i, length; loop variant more - i; */
    for (uint32_t i = 0; i < more; i++)
        length = length << 8 | span_u8(data, 2 + i);
    return 2 + more + length;
}

/* Whether a signature is followed by more than the zeros that pad it. */
static bool has_extra_bytes(pegate_bytes file, pegate_certificate entry)
{
    const uint64_t used = CERTIFICATE_HEADER_SIZE + der_size(entry.data);
    const pegate_bytes rest = span_clip(
        file, entry.offset + used, excess(aligned_up(entry.length, CERTIFICATE_ALIGNMENT), used));

    return rest.size >= CERTIFICATE_ALIGNMENT || !pegate_span_is_zero(rest);
}

static void advise_certificates(rule_judge *judge)
{
    const pegate_directory table =
        pegate_directory_or_zero(judge->image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint32_t start = table.virtual_address;
    pegate_certificate_iter iter;
    pegate_certificate entry;

    if (table.size == 0)
        return;
    judge->record = table.offset;
    if (start % CERTIFICATE_ALIGNMENT != 0)
        pegate_report(judge, &RULE_CERTIFICATE_ALIGNMENT, start, CERTIFICATE_ALIGNMENT);
    else
        pegate_expect_aligned(judge, &RULE_CERTIFICATE_ALIGNMENT, wide_add(start, table.size),
                              CERTIFICATE_ALIGNMENT);
    pegate_certificate_begin(&iter, judge->image);
    /*@ loop invariant judge_ok(judge) && walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), entry;
        loop variant LARGEST_U32 - iter.walk.internal.position; */
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK) {
        if (entry.type == PEGATE_CERTIFICATE_PKCS7 && has_extra_bytes(judge->image->bytes, entry)) {
            pegate_report_field(judge, &RULE_CERTIFICATE_EXTRA_BYTES, entry.offset);
            return;
        }
    }
}

void pegate_advise_signature(rule_judge *judge)
{
    advise_raw_data(judge);
    advise_certificates(judge);
}
