#include "cli/trust/levels.h"

enum { DATESTAMP_SIZE = 10 };

typedef enum { CANDIDATE_IS_OLD, CANDIDATE_IS_NEW, CANDIDATE_IS_ODD } level_order;

/* The first row of a level is "sbat,VERSION,DATESTAMP". */
static bool read_stamp(const revocation_list *level, pegate_sbat_row *stamp)
{
    pegate_sbat_iter iter;

    pegate_sbat_list_begin(&iter, view_of_owned(level->text));
    return pegate_sbat_next(&iter, stamp) == PEGATE_OK && stamp->offset == 0 &&
           bytes_are_same(stamp->component, bytes_of("sbat")) &&
           stamp->vendor.size == DATESTAMP_SIZE;
}

static level_order compare(const revocation_list *candidate, const revocation_list *stored)
{
    pegate_sbat_row new_stamp;
    pegate_sbat_row old_stamp;

    if (!read_stamp(candidate, &new_stamp) || !read_stamp(stored, &old_stamp))
        return CANDIDATE_IS_ODD;
    return old_stamp.generation > new_stamp.generation ||
                   memcmp(old_stamp.vendor.data, new_stamp.vendor.data, DATESTAMP_SIZE) >= 0
               ? CANDIDATE_IS_OLD
               : CANDIDATE_IS_NEW;
}

/* Whether shim would store candidate `index`, rather than keep a level that it had before. */
static bool is_stored(const key_ring *ring, size_t index)
{
    const revocation_list *candidate = &ring->shim_levels.lists[index];

    for (size_t i = 0; i < ring->machine_levels.count; i++)
        if (compare(candidate, &ring->machine_levels.lists[i]) == CANDIDATE_IS_OLD)
            return false;
    for (size_t i = 0; i < index; i++)
        if (compare(candidate, &ring->shim_levels.lists[i]) == CANDIDATE_IS_OLD)
            return false;
    return true;
}

/* Whether one of the candidates from `first` on takes the place of `level`. */
static bool is_replaced(const key_ring *ring, const revocation_list *level, size_t first)
{
    for (size_t i = first; i < ring->shim_levels.count; i++)
        if (compare(&ring->shim_levels.lists[i], level) == CANDIDATE_IS_NEW && is_stored(ring, i))
            return true;
    return false;
}

/*
 * The result only borrows its lists. Where two levels cannot be compared, both apply. A question
 * about one file does not know which shim will run next, so there a stored level always applies.
 */
static revocation_lists levels_in_force(const key_ring *ring, bool of_machine)
{
    const revocation_lists *all = of_machine ? &ring->machine_levels : &ring->shim_levels;
    revocation_lists in_force = { .count = 0 };

    for (size_t i = 0; i < all->count; i++)
        if (of_machine ? !ring->is_for_whole_boot || !is_replaced(ring, &all->lists[i], 0)
                       : is_stored(ring, i) && !is_replaced(ring, &all->lists[i], i + 1))
            in_force.lists[in_force.count++] = all->lists[i];
    return in_force;
}

static void judge_by(file_verdict *verdict, const pegate_image *image,
                     const revocation_lists *levels, bool needs_sbat)
{
    const bool is_shim = image == &verdict->ring->shim;
    const char *whose = is_shim ? "shim itself" : "the file";
    const sbat_answer answer = revocation_lists_judge(levels, image);
    const pegate_sbat_row *row = &answer.found.row;
    const int name_size = row->component.size < 60 ? (int)row->component.size : 60;

    if (verdict->denied || answer.status == PEGATE_OK)
        return;
    if (answer.status == PEGATE_ERR_REVOKED) {
        verdict_deny(verdict, is_shim ? REASON_SHIM_REVOKED : REASON_SBAT_REVOKED,
                     "revoked by SBAT: %s has generation %u of %.*s, and %s wants at least %u",
                     whose, (unsigned)row->generation, name_size, (const char *)row->component.data,
                     answer.source, (unsigned)answer.found.required);
        verdict->source = answer.source;
    } else if (answer.status != PEGATE_ABSENT) {
        const file_error error = sbat_error(&answer, "sbat");

        verdict_deny(verdict, REASON_SBAT_DAMAGED, "%s has unreadable SBAT data: %s", whose,
                     error.message);
        if (answer.status == PEGATE_ERR_LIMIT)
            verdict_fail(verdict, &error);
    } else if (needs_sbat) {
        verdict_deny(verdict, REASON_SBAT_MISSING, "%s has no SBAT data: %s", whose,
                     why_no_sbat(image));
    }
}

static void judge_by_all(file_verdict *verdict, const pegate_image *image, bool needs_sbat)
{
    const revocation_lists of_shim = levels_in_force(verdict->ring, false);
    const revocation_lists of_machine = levels_in_force(verdict->ring, true);

    judge_by(verdict, image, &of_shim, needs_sbat);
    judge_by(verdict, image, &of_machine, needs_sbat);
    judge_by(verdict, image, &verdict->ring->given_levels, needs_sbat);
}

void judge_sbat(file_verdict *verdict, bool needs_sbat)
{
    judge_by_all(verdict, verdict->image, needs_sbat);
}

/* A shim from before SBAT has no such section, and cannot meet a level that the machine has. */
void judge_sbat_of_shim(file_verdict *verdict)
{
    judge_by_all(verdict, &verdict->ring->shim, verdict->ring->machine_levels.count != 0);
}
