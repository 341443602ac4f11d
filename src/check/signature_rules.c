/* The rules on what makes a signature ambiguous or incomplete. Each reports its first case only. */
#include "check/judge.h"

#include <pegate/certificates.h>
#include <pegate/digest.h>

/* The unbroken run of hashed bytes that reaches the current section, and what was reported so far.
 */
typedef struct {
    uint64_t start;
    uint64_t end;
    bool gap_done;
    bool coverage_done;
} hashed_run;

static hashed_run judge_range(rule_judge *judge, hashed_run run, pegate_digest_range range)
{
    if (range.section == PEGATE_NO_SECTION)
        return run;
    const uint32_t first_loaded = pegate_part(judge->image, range.section + 1).offset;
    const bool after_gap = range.offset != run.end;
    const uint64_t start = after_gap ? range.offset : run.start;

    judge->record = section_header_offset(judge->image, range.section);
    judge->section = range.section;
    if (after_gap && !run.gap_done)
        REPORT(judge, RAW_DATA_GAP, range.offset);
    if (!run.coverage_done)
        EXPECT(judge, UNSIGNED_LOADED_BYTES, first_loaded, start);
    return (hashed_run){ start, (uint64_t)range.offset + range.bytes.size,
                         run.gap_done || after_gap, run.coverage_done || first_loaded < start };
}

/* Returns where the raw data ends. */
static uint64_t judge_digest(rule_judge *judge, pegate_directory table)
{
    const pegate_image *image = judge->image;
    hashed_run run = { wide_add(table.offset, DIRECTORY_ENTRY_SIZE), image->size_of_headers, false,
                       table.size == 0 };
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, image, 0);
    /*@ loop invariant judge->image == image && image_ok(image) && walk_fine(&iter.walk);
        loop assigns DIGEST_STATE(&iter), VERDICT(judge), range, run;
        loop variant 2 * UINT32_MAX - digest_progress(&iter); */
    while (pegate_digest_next(&iter, &range) == PEGATE_OK)
        run = judge_range(judge, run, range);
    judge->record = iter.walk.error_offset;
    judge->section = PEGATE_NO_SECTION;
    if (iter.walk.status == PEGATE_ERR_RAW_OVERLAP)
        REPORT(judge, RAW_DATA_OVERLAP, span_u32(image->bytes, judge->record));
    if (iter.walk.status != PEGATE_END && iter.walk.status != PEGATE_ERR_CERTIFICATE_TABLE &&
        table.size != 0)
        REPORT(judge, DIGEST_UNDEFINED, span_u32(image->bytes, judge->record));
    return run.end;
}

/* The size of the DER value at the start of `data`, with its tag and length. */
static uint64_t der_size(pegate_bytes data)
{
    const uint32_t first = span_u8(data, 1);
    const uint32_t more = first < 0x80 ? 0 : (uint32_t)smaller(first - 0x80, 4);
    uint64_t length = first < 0x80 ? first : 0;

    /*@ loop assigns i, length; loop variant more - i; */
    for (uint32_t i = 0; i < more; i++)
        length = length % 0x1000000 * 0x100 + span_u8(data, 2 + i);
    return 2 + more + length;
}

static void judge_certificates(rule_judge *judge)
{
    const pegate_bytes file = judge->image->bytes;
    pegate_certificate_iter iter;
    pegate_certificate entry;
    bool has_extra_bytes = false;

    pegate_certificate_begin(&iter, judge->image);
    /*@ loop invariant image_ok(judge->image) && walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), VERDICT(judge), entry, has_extra_bytes;
        loop variant UINT32_MAX - iter.walk.internal.position; */
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK) {
        if (entry.type != PEGATE_CERTIFICATE_PKCS7 || has_extra_bytes)
            continue;
        const uint64_t used = 8 + der_size(entry.data);
        const pegate_bytes rest =
            span_clip(file, entry.offset + used, excess(round_up(entry.length, 8), used));

        judge->record = entry.offset;
        has_extra_bytes = rest.size >= 8 || pegate_span_word_sum(rest) != 0;
        if (has_extra_bytes)
            REPORT(judge, CERTIFICATE_EXTRA_BYTES, entry.length);
    }
    judge->record = iter.walk.error_offset;
    if (iter.walk.status != PEGATE_END && iter.walk.status != PEGATE_ERR_CERTIFICATE_TABLE)
        REPORT(judge, CERTIFICATE_ENTRY, span_u32(file, judge->record));
}

void pegate_judge_signature(rule_judge *judge)
{
    const pegate_directory table =
        pegate_directory_or_zero(judge->image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint64_t table_end = wide_add(table.virtual_address, table.size);

    if (table.size == 0 && !pegate_judge_minds(judge, PEGATE_RULE_RAW_DATA_GAP))
        return;
    const uint64_t raw_end = judge_digest(judge, table);
    if (table.size == 0)
        return;
    judge->record = table.offset;
    EXPECT(judge, CERTIFICATE_TABLE_RANGE, table_end, judge->image->bytes.size);
    EXPECT(judge, CERTIFICATE_TABLE_OVERLAP, table.virtual_address, raw_end);
    EXPECT(judge, CERTIFICATE_TABLE_NOT_LAST, table_end, judge->image->bytes.size);
    EXPECT(judge, CERTIFICATE_ALIGNMENT,
           table.virtual_address % 8 != 0 ? table.virtual_address : table_end, 8);
    judge_certificates(judge);
}
