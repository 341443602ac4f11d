/*
 * The rules on what makes a signature ambiguous or incomplete. Each reports its first case only,
 * since every finding costs the iterator another walk over all of them.
 */
#include "check/judge.h"

#include <pegate/certificates.h>
#include <pegate/digest.h>

/* A table that is not in the file has a rule of its own. */
static void judge_walk(rule_judge *judge, uint32_t row, const pegate_walk *walk)
{
    if (walk->status != PEGATE_END && walk->status != PEGATE_ERR_CERTIFICATE_TABLE)
        pegate_judge_blame(judge, row, walk->error_offset);
}

/* `start` is where the hashed end of the headers begins. Returns where the raw data ends. */
static uint32_t judge_digest(rule_judge *judge, uint32_t start)
{
    const pegate_image *image = judge->image;
    uint32_t end = image->size_of_headers;
    bool covered = true;
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, image, 0);
    /* From `start` to `end` is the unbroken run of hashed bytes that reaches each section. */
    /*@ loop invariant judge->image == image && image_ok(image) && walk_fine(&iter.walk);
        loop assigns DIGEST_STATE(&iter), VERDICT(judge), range, start, end, covered;
        loop variant digest_left(&iter); */
    while (pegate_digest_next(&iter, &range) == PEGATE_OK) {
        if (range.section == PEGATE_NO_SECTION)
            continue;
        const uint32_t first_loaded = pegate_part(image, range.section + 1).offset;

        start = range.offset == end ? start : range.offset;
        end = range.offset + (uint32_t)range.bytes.size;
        if (covered && first_loaded < start) {
            covered = false;
            judge_enter_section(judge, range.section);
            EXPECT(judge, UNSIGNED_LOADED_BYTES, first_loaded, start);
        }
    }
    judge->section = PEGATE_NO_SECTION;
    judge_walk(judge, ROW_OF_DIGEST_UNDEFINED, &iter.walk);
    return end;
}

static void judge_certificates(rule_judge *judge)
{
    pegate_certificate_iter iter;
    pegate_certificate entry;

    pegate_certificate_begin(&iter, judge->image);
    /*@ loop invariant walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), entry;
        loop variant UINT32_MAX - iter.walk.internal.position; */
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK)
        continue;
    judge_walk(judge, ROW_OF_CERTIFICATE_ENTRY, &iter.walk);
}

void pegate_judge_signature(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const pegate_directory table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint64_t table_end = wide_add(table.virtual_address, table.size);

    /* No profile minds another rule here without minding this one. */
    if (table.size == 0 || !pegate_judge_minds(judge, ROW_OF_CERTIFICATE_TABLE_RANGE))
        return;
    const uint32_t raw_end = judge_digest(judge, table.offset + DIRECTORY_ENTRY_SIZE);
    judge->record = table.offset;
    EXPECT(judge, CERTIFICATE_TABLE_RANGE, table_end, image->bytes.size);
    EXPECT(judge, CERTIFICATE_TABLE_OVERLAP, table.virtual_address, raw_end);
    EXPECT(judge, CERTIFICATE_TABLE_NOT_LAST, table_end, image->bytes.size);
    judge_certificates(judge);
}
