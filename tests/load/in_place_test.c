/* Running from flash: a file that is its own image, in memory that may be read-only. */
#include "support/loading.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

/* Each section's data lies at its RVA, and .data starts with a pointer to .text. */
static void build_in_place(void)
{
    build_efi();
    set(U64(DATA_AT), BASE + TEXT_RVA);
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0);
    resize(IMAGE_SIZE);
    memcpy(&built[DATA_RVA], &built[DATA_AT], 0x400);
    memcpy(&built[RELOC_RVA], &built[RELOC_AT], 0x200);
    memset(&built[TEXT_AT], 0, FILE_SIZE - TEXT_AT);
    set(RAW_POINTER(0), TEXT_RVA);
    set(RAW_POINTER(1), DATA_RVA);
    set(RAW_POINTER(2), RELOC_RVA);
}

/* Also asserts that an error changes nothing. */
static pegate_status load_in_place(uint64_t address)
{
    uint8_t *file = copy_built();
    const pegate_status status =
        pegate_load_in_place(file, built_size, PEGATE_PROFILE_UEFI, address, &result);

    memcpy(memory, file, built_size);
    assert_true(status == PEGATE_OK ||
                (memcmp(file, built, built_size) == 0 && result.entry_address == 0));
    return status;
}

static uint8_t *read_only_copy(void)
{
    const int zeros = open("/dev/zero", O_RDONLY);
    uint8_t *flash = mmap(NULL, built_size, PROT_READ | PROT_WRITE, MAP_PRIVATE, zeros, 0);

    assert_true(flash != MAP_FAILED && close(zeros) == 0);
    memcpy(flash, built, built_size);
    assert_int_equal(mprotect(flash, built_size, PROT_READ), 0);
    return flash;
}

TEST(loading_in_place_changes_only_the_fixups_and_the_image_base)
{
    build_in_place();
    assert_ok(load_in_place(0x7000000000));
    set(U64(DATA_RVA), 0x7000000000 + TEXT_RVA);
    set(IMAGE_BASE, 0x7000000000);
    assert_memory_equal(memory, built, IMAGE_SIZE);
    assert_int_equal(result.entry_address, 0x7000000000 + TEXT_RVA);
    assert_int_equal(result.size, IMAGE_SIZE);
}

TEST(a_te_image_loads_in_place)
{
    build_in_place();
    strip_to_te();
    assert_ok(load_in_place(0x9000 + TE_ORIGIN));
    assert_int_equal(get_from(memory, U64(DATA_RVA - TE_ORIGIN)), 0x9000 + TEXT_RVA);
    assert_int_equal(result.entry_address, 0x9000 + TEXT_RVA);
}

TEST(an_image_that_stays_where_it_is_may_be_read_only)
{
    static uint8_t snapshot[8];
    uint64_t needed;

    build_in_place();
    uint8_t *flash = read_only_copy();

    assert_ok(pegate_load_in_place(flash, IMAGE_SIZE, PEGATE_PROFILE_UEFI, BASE, &result));
    assert_int_equal(result.entry_address, BASE + TEXT_RVA);
    assert_ok(pegate_rebase(flash, IMAGE_SIZE, BASE));
    assert_ok(pegate_snapshot_take(flash, IMAGE_SIZE, snapshot, sizeof snapshot, &needed));
    assert_ok(pegate_rebase_running(flash, IMAGE_SIZE, BASE, (pegate_bytes){ snapshot, 8 }));
    assert_int_equal(munmap(flash, IMAGE_SIZE), 0);
}

TEST(data_that_lies_elsewhere_than_its_rva_is_not_in_place)
{
    build_in_place();
    set(RAW_POINTER(0), TEXT_RVA + 0x200);
    assert_status(load_in_place(BASE), ERR_LAYOUT);
    set(RAW_POINTER(0), TEXT_RVA);
    memcpy(&built[RELOC_RVA + 0x200], &built[RELOC_RVA], 0x200);
    set(RAW_POINTER(2), RELOC_RVA + 0x200);
    assert_status(load_in_place(BASE), ERR_LAYOUT);
}

TEST(zero_fill_must_be_zeros_in_place_and_padding_need_not)
{
    build_in_place();
    built[DATA_END_RVA - 1] = built[DATA_RVA + 0x800] = 1;
    assert_ok(load_in_place(BASE));
    built[DATA_END_RVA] = 1;
    assert_status(load_in_place(BASE), ERR_LAYOUT);
    built[DATA_END_RVA] = 0;
    built[DATA_RVA + 0x7ff] = 1;
    assert_status(load_in_place(BASE), ERR_LAYOUT);

    build_in_place();
    set(RAW_SIZE(1), 0);
    assert_status(load_in_place(BASE), ERR_LAYOUT);
    set(U64(DATA_RVA), 0);
    assert_ok(load_in_place(BASE));
}

TEST(loading_in_place_refuses_what_loading_does)
{
    build_in_place();
    assert_status(load_in_place(BASE + 1), ERR_ADDRESS_ALIGNMENT);
    assert_status(
        pegate_load_in_place(copy_built(), built_size, PEGATE_PROFILE_SHIM, BASE, &result),
        ERR_ARGUMENT);
    resize(IMAGE_SIZE - 1);
    assert_status(load_in_place(BASE), ERR_BUFFER_SIZE);
    set(ENTRY_POINT, DATA_RVA);
    assert_status(load_in_place(BASE), ERR_REJECTED);
    assert_int_equal(result.finding.rule, PEGATE_RULE_ENTRY_NOT_EXECUTABLE);
    set(MAGIC, 0x107);
    assert_status(load_in_place(BASE), ERR_FORMAT);
    build_object();
    assert_status(load_in_place(BASE), ERR_NOT_PE);
}
