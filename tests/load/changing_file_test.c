/* The file changes after pegate_load has checked it: at the moment of its first write. */
#include "support/test.h"

#include <signal.h>
#include <sys/mman.h>

enum { BUFFER_SIZE = 0x10000 };

static uint8_t *buffer;
static field late_field;
static uint32_t late_value;

static void on_first_write(int number)
{
    (void)number;
    set(late_field, late_value);
    (void)mprotect(buffer, BUFFER_SIZE, PROT_READ | PROT_WRITE);
}

static pegate_status load_while_changing(field where, uint32_t value)
{
    const struct sigaction trap = { .sa_handler = on_first_write };
    struct sigaction previous;
    pegate_load_result result;

    late_field = where;
    late_value = value;
    build_efi();
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0);
    assert_ok(pegate_open(&image, built, built_size));
    buffer = mmap(NULL, BUFFER_SIZE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(sigaction(SIGSEGV, &trap, &previous), 0);
    const pegate_status status =
        pegate_load(&image, PEGATE_PROFILE_UEFI, buffer, IMAGE_SIZE, BASE + 0x1000, &result);
    assert_int_equal(sigaction(SIGSEGV, &previous, NULL), 0);

    for (size_t i = status == PEGATE_OK ? IMAGE_SIZE : 0; i < BUFFER_SIZE; i++)
        assert_int_equal(buffer[i], 0);
    assert_int_equal(munmap(buffer, BUFFER_SIZE), 0);
    return status;
}

TEST(a_file_that_changes_after_the_check_fails_closed)
{
    assert_ok(load_while_changing(U32(DATA_AT), 1));
    assert_status(load_while_changing(VIRTUAL_ADDRESS(2), IMAGE_SIZE), ERR_LAYOUT);
    assert_status(load_while_changing(RAW_POINTER(2), FILE_SIZE - 1), ERR_TRUNCATED);
    assert_status(load_while_changing(U32(RELOC_AT), IMAGE_SIZE - 4), ERR_RELOCATION_TARGET);
}
