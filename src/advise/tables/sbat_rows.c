/* SBAT rows that shim reads without complaint, and not as their author meant. */
#include "advise/tables/subjects.h"
#include "core/span/span_text.h"

#include <pegate/sbat.h>

enum { SBAT_COLUMNS = 6 };

/* Each of these is compared with all after it. Real files have fewer than ten. */
enum { MOST_COMPARED_ROWS = 32 };

static uint32_t count_columns(pegate_bytes line)
{
    uint32_t count = 1;

    for (size_t i = 0; i < line.size; i++)
        count += span_u8(line, i) == ',';
    return count;
}

/* No level has a name with a space, a quote or a byte beyond ASCII, so none can revoke it. */
static bool is_revocable(pegate_bytes name)
{
    for (size_t i = 0; i < name.size; i++)
        if (span_u8(name, i) <= ' ' || span_u8(name, i) > '~' || span_u8(name, i) == '"' ||
            span_u8(name, i) == '\'')
            return false;
    return true;
}

/* Returns whether the row is sound. */
static bool advise_row(rule_judge *judge, const pegate_sbat_row *row, pegate_bytes line)
{
    const pegate_bytes generation =
        pegate_span_until(span_clip(line, row->component.size + 1, line.size), ',', ',');
    const rule_place place = record_at(row->offset);

    if (pegate_span_decimal(generation) != row->generation)
        pegate_report(judge, place, RULE_SBAT_GENERATION, row->generation, 0);
    else if (count_columns(line) > SBAT_COLUMNS)
        pegate_report(judge, place, RULE_SBAT_COLUMNS, count_columns(line), SBAT_COLUMNS);
    else if (!is_revocable(row->component))
        pegate_report(judge, place, RULE_SBAT_COMPONENT, row->offset, 0);
    else
        return true;
    return false;
}

/* Rows have commas, which tells them from whatever a linker left as padding. */
static void advise_unread_rows(rule_judge *judge, pegate_bytes text, uint32_t start, uint64_t read)
{
    const pegate_bytes rest = span_clip(text, read, text.size);
    uint64_t at = 0;

    while (at < rest.size && span_u8(rest, at) <= ' ')
        at++;
    if (count_columns(span_clip(rest, at, rest.size)) > 1)
        pegate_report(judge, record_at((uint32_t)(start + read + at)), RULE_SBAT_AFTER_NUL,
                      start + read + at, 0);
}

/* Returns whether one of the rows in `later` gives the component of `row` another generation. */
static bool advise_later_rows(rule_judge *judge, const pegate_sbat_row *row, pegate_sbat_iter later)
{
    pegate_sbat_row other;

    while (pegate_sbat_next(&later, &other) == PEGATE_OK) {
        if (other.generation != row->generation && span_equal(other.component, row->component)) {
            pegate_report(judge, record_at(other.offset), RULE_SBAT_REPEATED, other.generation,
                          row->generation);
            return true;
        }
    }
    return false;
}

/* shim holds every row against its level, so a row that is appended replaces no other. */
static void advise_repeated_rows(rule_judge *judge)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    pegate_sbat_begin(&iter, judge->image);
    for (uint32_t i = 0; i < MOST_COMPARED_ROWS && pegate_sbat_next(&iter, &row) == PEGATE_OK; i++)
        if (advise_later_rows(judge, &row, iter))
            return;
}

void pegate_advise_sbat_rows(rule_judge *judge)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;
    bool is_sound = true;
    uint64_t read = 0;

    pegate_sbat_begin(&iter, judge->image);
    const pegate_internal_table text = iter.walk.internal.table;

    while (pegate_sbat_next(&iter, &row) == PEGATE_OK) {
        const uint32_t at = row.offset - text.offset;
        const pegate_bytes line = pegate_span_until_nul(
            pegate_span_until(span_clip(text.bytes, at, text.bytes.size), '\n', '\r'));

        is_sound = is_sound && advise_row(judge, &row, line);
        read = at + line.size;
    }
    if (is_sound)
        advise_repeated_rows(judge);
    if (iter.walk.status == PEGATE_END)
        advise_unread_rows(judge, text.bytes, text.offset, read);
}
