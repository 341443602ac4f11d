/*
 * The rules on what makes a signature ambiguous or incomplete. Each reports its first case only,
 * since every finding costs the iterator another walk over all of them.
 */
#include "core/rules/subjects.h"

#include <pegate/certificates.h>
#include <pegate/digest.h>

/* Reports how a walk failed. A table that is not in the file has a rule of its own. */
static void report_failed_walk(rule_judge *judge, rule_id rule, const pegate_walk *walk)
{
    if (walk->status != PEGATE_END && walk->status != PEGATE_ERR_CERTIFICATE_TABLE)
        pegate_report_field(judge, rule, walk->error_offset);
}

/*
 * The digest must exist, and cover each byte that is loaded. A Windows image loads up to 511 bytes
 * from before a section's raw pointer, so those must lie in [run_start, run_end): the unbroken
 * stretch of hashed bytes that ends with that section. The first run is the headers after the
 * certificate entry. Returns where the raw data ends.
 */
static uint32_t judge_digest(rule_judge *judge, uint32_t run_start)
{
    const pegate_image *image = judge->image;
    uint32_t run_end = image->size_of_headers;
    bool covered = true;
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, image, 0);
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
            pegate_report(judge, section_at(image, range.section), RULE_UNSIGNED_LOADED_BYTES,
                          first_loaded, run_start);
        }
    }
    report_failed_walk(judge, RULE_DIGEST_UNDEFINED, &iter.walk);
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
    report_failed_walk(judge, RULE_CERTIFICATE_ENTRY, &iter.walk);
}

void pegate_judge_signature(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const pegate_directory table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    const rule_place place = record_at(table.offset);
    const uint64_t table_end = wide_add(table.virtual_address, table.size);

    /* An unsigned file breaks none of these. If it has no digest, pegate_digest_next fails. */
    if (table.size == 0)
        return;
    const uint32_t raw_end = judge_digest(judge, table.offset + DIRECTORY_ENTRY_SIZE);
    pegate_expect_at_most(judge, place, RULE_CERTIFICATE_TABLE_RANGE, table_end, image->bytes.size);
    pegate_expect_at_least(judge, place, RULE_CERTIFICATE_TABLE_OVERLAP, table.virtual_address,
                           raw_end);
    pegate_expect_at_least(judge, place, RULE_CERTIFICATE_TABLE_NOT_LAST, table_end,
                           image->bytes.size);
    judge_certificates(judge);
}
