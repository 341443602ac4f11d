/* The warnings on the headers, the directory entries and CheckSum. */
#include "advise/warnings/warnings.h"
#include "core/image/machine.h"
#include "core/rules/subjects.h"

enum {
    LARGEST_FILE_ALIGNMENT = 0x10000,
    /* AGGRESSIVE_WS_TRIM, the reserved 0x40, BYTES_REVERSED_LO and BYTES_REVERSED_HI */
    FILE_FLAGS_OBSOLETE = 0x80d0,
    DLL_FLAGS_RESERVED = 0x001f
};

static void advise_file_header(rule_judge *judge, const pegate_image *image)
{
    if (image->machine != 0 && pegate_machine_bits(pegate_machine_native(image->machine)) == 0)
        pegate_report(judge, HEADERS, RULE_MACHINE_UNKNOWN, image->machine, 0);
    pegate_expect_clear(judge, HEADERS, RULE_FILE_FLAGS_OBSOLETE, image->characteristics,
                        FILE_FLAGS_OBSOLETE);
    pegate_expect_clear(judge, HEADERS, RULE_RELOCS_STRIPPED, image->characteristics,
                        PEGATE_FILE_RELOCS_STRIPPED);
    pegate_expect_equal(judge, HEADERS, RULE_OBJECT_OPTIONAL_HEADER,
                        field_value(image, PEGATE_FIELD_SIZE_OF_OPTIONAL_HEADER), 0);
}

static void advise_file_alignment(rule_judge *judge, const pegate_image *image)
{
    const uint32_t alignment = image->file_alignment;

    /* Below a page the two alignments have to be equal, however small that makes this one. */
    if (alignment != image->section_alignment)
        pegate_expect_at_least(judge, HEADERS, RULE_FILE_ALIGNMENT_RANGE, alignment,
                               WINDOWS_SECTOR);
    pegate_expect_at_most(judge, HEADERS, RULE_FILE_ALIGNMENT_RANGE, alignment,
                          LARGEST_FILE_ALIGNMENT);
}

/* The values in use end with the Xbox code catalogue, 17. None is 4, 6 or 15. */
static bool is_known_subsystem(uint32_t subsystem)
{
    return subsystem <= 17 && subsystem != 4 && subsystem != 6 && subsystem != 15;
}

static void advise_settings(rule_judge *judge, const pegate_image *image)
{
    if (!is_known_subsystem(image->subsystem))
        pegate_report(judge, HEADERS, RULE_SUBSYSTEM_UNKNOWN, image->subsystem, 0);
    pegate_expect_clear(judge, HEADERS, RULE_DLL_FLAGS_RESERVED, image->dll_characteristics,
                        DLL_FLAGS_RESERVED);
    pegate_expect_at_most(judge, HEADERS, RULE_STACK_COMMIT,
                          field_value(image, PEGATE_FIELD_SIZE_OF_STACK_COMMIT),
                          field_value(image, PEGATE_FIELD_SIZE_OF_STACK_RESERVE));
    pegate_expect_at_most(judge, HEADERS, RULE_HEAP_COMMIT,
                          field_value(image, PEGATE_FIELD_SIZE_OF_HEAP_COMMIT),
                          field_value(image, PEGATE_FIELD_SIZE_OF_HEAP_RESERVE));
}

void pegate_advise_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    advise_file_header(judge, image);
    advise_file_alignment(judge, image);
    advise_settings(judge, image);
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

    if (entry.size != 0 && is_loaded_directory(index))
        pegate_expect_at_most(judge, record_at(entry.offset), RULE_DIRECTORY_OUTSIDE_IMAGE,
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

/* A driver has a rule of its own, in the core. */
void pegate_advise_checksum(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    if (image->subsystem != PEGATE_SUBSYSTEM_NATIVE &&
        field_value(image, PEGATE_FIELD_CHECK_SUM) != 0)
        pegate_expect_checksum(judge, RULE_CHECKSUM);
}
