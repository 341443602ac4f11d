/* The rules on the entries of the data directories. */
#include "rules/subjects.h"

static void judge_reserved_entry(rule_judge *judge, uint32_t index)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, index);

    judge->record = entry.offset;
    /* The global pointer has an address, but no size. */
    if (index != PEGATE_DIRECTORY_GLOBAL_POINTER)
        pegate_expect_equal(judge, &RULE_DIRECTORY_RESERVED, entry.virtual_address, 0);
    pegate_expect_equal(judge, &RULE_DIRECTORY_SIZE_RESERVED, entry.size, 0);
}

void pegate_judge_directories(rule_judge *judge)
{
    judge_reserved_entry(judge, PEGATE_DIRECTORY_ARCHITECTURE);
    judge_reserved_entry(judge, PEGATE_DIRECTORY_GLOBAL_POINTER);
    judge_reserved_entry(judge, PEGATE_DIRECTORY_RESERVED);
}

/* Whether the entry gives a range of the loaded image. */
static bool is_loaded_directory(uint32_t index)
{
    return index != PEGATE_DIRECTORY_CERTIFICATE && index != PEGATE_DIRECTORY_ARCHITECTURE &&
           index != PEGATE_DIRECTORY_GLOBAL_POINTER && index != PEGATE_DIRECTORY_RESERVED;
}

static void advise_entry(rule_judge *judge, uint32_t index)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, index);

    judge->record = entry.offset;
    if (entry.size != 0 && is_loaded_directory(index))
        pegate_expect_at_most(judge, &RULE_DIRECTORY_OUTSIDE_IMAGE,
                              wide_add(entry.virtual_address, entry.size),
                              judge->image->size_of_image);
}

void pegate_advise_directories(rule_judge *judge)
{
    /*@ loop invariant judge_ok(judge);
        loop assigns i, VERDICT(judge); loop variant PEGATE_DIRECTORY_COUNT - i; */
    for (uint32_t i = 0; i < PEGATE_DIRECTORY_COUNT; i++)
        advise_entry(judge, i);
}
