/* The digest, certificates, the checksum, SBAT and signature lists. */
#include "compare/compare.h"

enum { LARGEST_LIST = 256 };

static void compare_digest(const subject *s, padding padded)
{
    static const uint8_t zeros[8];
    pegate_digest_iter iter;
    pegate_digest_range range;

    model_digest(&s->file, padded);
    pegate_digest_begin(&iter, &s->image, (uint32_t)padded);
    pegate_digest_iter ahead = iter;

    while (pegate_digest_next(&ahead, &range) == PEGATE_OK)
        continue;
    (void)agree_step("pegate_digest_next", &ahead.walk, ahead.walk.status);
    if (ahead.walk.status != PEGATE_END) {
        settle();
        return;
    }
    AGREE_EACH (iter, pegate_digest_next, range) {
        AGREE(range.offset);
        AGREE(range.bytes.size);
        AGREE(range.section);
        REQUIRE(range.offset < s->file.size
                    ? view_in(s, range.bytes).offset == range.offset
                    : memcmp(range.bytes.data, zeros, range.bytes.size) == 0);
    }
    settle();
}

static pegate_bytes bytes_at(const subject *s, view place)
{
    return (pegate_bytes){ place.size != 0 ? &s->input.data[place.offset] : NULL,
                           (size_t)place.size };
}

static void compare_authenticode(const subject *s, view signature)
{
    pegate_authenticode claims;

    model_authenticode(&s->input, signature);
    if (AGREE_OK(pegate_authenticode_read(bytes_at(s, signature), &claims))) {
        AGREE(claims.kind);
        AGREE_VIEW(s, claims.content);
        AGREE_VIEW(s, claims.algorithm);
        AGREE_VIEW(s, claims.digest);
    }
    settle();
}

void compare_signature(const subject *s)
{
    pegate_certificate_iter iter;
    pegate_certificate entry;

    for (padding padded = NO_PADDING; padded <= PADDED_AFTER_TRAILER; padded++)
        compare_digest(s, padded);
    model_certificates(&s->file);
    pegate_certificate_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_certificate_next, entry) {
        AGREE(entry.offset);
        AGREE(entry.length);
        AGREE(entry.revision);
        AGREE(entry.type);
        AGREE_VIEW(s, entry.data);
    }
    settle();
    /* The first entry's signature or, if there is none, the whole input. */
    const uint64_t table = directory_of(&s->file, CERTIFICATES).rva;
    compare_authenticode(s, after((view){ 0, s->input.size }, table != 0 ? table + 8 : 0));
}

void compare_checksum(const subject *s)
{
    uint32_t checksum;

    model_checksum(&s->file);
    if (AGREE_OK(pegate_checksum_compute(&s->image, &checksum)))
        AGREE(checksum);
    settle();
}

static void agree_row(const subject *s, const pegate_sbat_row *row)
{
    AGREE(row->offset);
    AGREE_VIEW(s, row->component);
    AGREE(row->generation);
    AGREE_VIEW(s, row->vendor);
    AGREE_VIEW(s, row->package);
    AGREE_VIEW(s, row->version);
    AGREE_VIEW(s, row->url);
}

static void agree_rows(const subject *s, pegate_sbat_iter *iter)
{
    pegate_sbat_row row;

    AGREE_EACH (*iter, pegate_sbat_next, row)
        agree_row(s, &row);
    settle();
}

static void agree_verdict(const subject *s, pegate_status status,
                          const pegate_sbat_verdict *verdict)
{
    (void)AGREE_OK(status);
    if (status == PEGATE_ERR_REVOKED) {
        AGREE(verdict->required);
        agree_row(s, &verdict->row);
    } else {
        AGREE(verdict->error_offset);
    }
    settle();
}

/*
 * The revocation list is what follows the sections: all of an input that does not open. The rows in
 * plain bytes are the last section's raw data, or else that list.
 */
void compare_sbat(const subject *s)
{
    const view all = { 0, s->input.size };
    const view rest = after(all, sections_end(&s->file));
    const view list = { rest.offset, least(rest.size, LARGEST_LIST) };
    const view last = s->file.section_count == 0
                          ? list
                          : after(all, section_at(&s->file, s->file.section_count - 1).raw_pointer);
    const view rows = { last.offset, least(last.size, LARGEST_LIST) };
    pegate_sbat_iter iter;
    pegate_sbat_verdict verdict;

    model_sbat(&s->file);
    pegate_sbat_begin(&iter, &s->image);
    agree_rows(s, &iter);
    model_sbat_list(&s->input, list);
    pegate_sbat_list_begin(&iter, bytes_at(s, list));
    agree_rows(s, &iter);
    model_sbat_check(&s->file, &s->input, list);
    agree_verdict(s, pegate_sbat_check(&s->image, bytes_at(s, list), &verdict), &verdict);
    pegate_sbat_text_begin(&iter, bytes_at(s, rows));
    for (uint32_t round = 0; round < 2; round++) { /* A used walk gives the same answer. */
        model_sbat_judge(&s->input, rows, list);
        agree_verdict(s, pegate_sbat_judge(&iter, bytes_at(s, list), &verdict), &verdict);
    }
}

void compare_signature_lists(const subject *s)
{
    pegate_signature_iter iter;
    pegate_signature entry;

    model_signature_lists(&s->input);
    pegate_signature_begin(&iter, (pegate_bytes){ s->input.data, (size_t)s->input.size });
    AGREE_EACH (iter, pegate_signature_next, entry) {
        AGREE(entry.kind);
        AGREE(entry.list_offset);
        AGREE(entry.index);
        AGREE(entry.offset);
        AGREE_VIEW(s, entry.type);
        AGREE_VIEW(s, entry.owner);
        AGREE_VIEW(s, entry.data);
        AGREE_VIEW(s, entry.revoked);
    }
    settle();
}
