/* Moving a driver that has run, as SetVirtualAddressMap does. */
#include "support/loading.h"

#define PHYSICAL UINT64_C(0x10000)
#define VIRTUAL UINT64_C(0xfffffffe00000000)

static uint8_t saved[32];
static uint64_t needed;

/* .data has two 64-bit pointers and then one of 32 bits, so a snapshot has 20 bytes. */
static void load_driver(void)
{
    build_efi();
    WORDS(DATA_RVA, BASE + TEXT_RVA, 0, BASE + DATA_RVA, 0, BASE + RELOC_RVA);
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0xa008, 0x3010, 0);
    assert_ok(load_at(PHYSICAL));
    assert_ok(pegate_snapshot_take(memory, IMAGE_SIZE, saved, sizeof saved, &needed));
}

static pegate_status move_to(uint64_t address)
{
    return pegate_rebase_running(memory, IMAGE_SIZE, address,
                                 (pegate_bytes){ saved, (size_t)needed });
}

TEST(a_pointer_that_the_driver_changed_is_left_alone)
{
    load_driver();
    memset(&memory[DATA_RVA], 0, 8);
    assert_ok(move_to(VIRTUAL + 0x5000));
    assert_int_equal(get_from(memory, U64(DATA_RVA)), 0);
    assert_int_equal(get_from(memory, U64(DATA_RVA + 8)), VIRTUAL + 0x5000 + DATA_RVA);
    assert_int_equal(get_from(memory, U32(DATA_RVA + 16)), 0x5000 + RELOC_RVA);
    assert_int_equal(get_from(memory, IMAGE_BASE), VIRTUAL + 0x5000);
}

TEST(a_change_to_any_byte_of_a_fixup_counts_and_to_no_other)
{
    for (uint32_t at = 7; at <= 16; at++) {
        load_driver();
        memory[DATA_RVA + at] ^= 0x80;
        const uint64_t before = get_from(memory, U64(DATA_RVA + 8));

        assert_ok(move_to(VIRTUAL));
        assert_int_equal(get_from(memory, U64(DATA_RVA + 8)),
                         at >= 8 && at < 16 ? before : VIRTUAL + DATA_RVA);
    }
}

TEST(a_riscv_pair_moves_whole_or_not_at_all)
{
    /* lui a0, 0x402 and addi a0, a0, 0x10, twice. */
    for (uint32_t changed = 0; changed < 2; changed++) {
        build_efi();
        set(MACHINE, PEGATE_MACHINE_RISCV64);
        set(SECTION_ALIGNMENT, 0x10);
        WORDS(DATA_RVA, 0x00402537, 0x01050513, 0x00402537, 0x01050513);
        SET_RELOCATIONS(DATA_RVA, 0x5000, 0x7004, 0x5008, 0x700c);
        assert_ok(load_at(BASE));
        assert_ok(pegate_snapshot_take(memory, IMAGE_SIZE, saved, sizeof saved, &needed));
        memory[DATA_RVA + 4 * changed + 3] ^= 1;
        const uint64_t before = get_from(memory, U64(DATA_RVA));

        assert_ok(move_to(BASE + 0x1020));
        assert_int_equal(get_from(memory, U64(DATA_RVA)), before);
        assert_int_equal(get_from(memory, U64(DATA_RVA + 8)), 0x0305051300403537);
    }
}

TEST(a_snapshot_says_how_much_room_it_needs)
{
    load_driver();
    assert_int_equal(needed, 20);
    assert_status(pegate_snapshot_take(memory, IMAGE_SIZE, NULL, 0, &needed), ERR_BUFFER_SIZE);
    assert_int_equal(needed, 20);
    memset(saved, STALE, sizeof saved);
    assert_status(pegate_snapshot_take(memory, IMAGE_SIZE, saved, 19, &needed), ERR_BUFFER_SIZE);
    assert_int_equal(saved[19], STALE);
    assert_ok(pegate_snapshot_take(memory, IMAGE_SIZE, saved, 20, &needed));
}

TEST(a_snapshot_needs_a_whole_sound_image_and_memory_of_its_own)
{
    load_driver();
    assert_status(pegate_snapshot_take(memory, 1, saved, 20, &needed), ERR_NOT_PE);
    assert_status(pegate_snapshot_take(memory, IMAGE_SIZE - 1, saved, 20, &needed), ERR_TRUNCATED);
    assert_status(pegate_snapshot_take(memory, IMAGE_SIZE, &memory[IMAGE_SIZE - 1], 20, &needed),
                  ERR_BUFFER_OVERLAP);
    assert_ok(pegate_snapshot_take(memory, IMAGE_SIZE, &memory[IMAGE_SIZE], 20, &needed));
    memory[RELOC_RVA + 11] = 0xf0;
    assert_status(pegate_snapshot_take(memory, IMAGE_SIZE, saved, 20, &needed),
                  ERR_RELOCATION_TYPE);
}

TEST(a_failed_move_of_a_running_image_changes_nothing)
{
    static uint8_t before[IMAGE_SIZE];

    load_driver();
    memcpy(before, memory, IMAGE_SIZE);
    assert_status(move_to(VIRTUAL + 1), ERR_ADDRESS_ALIGNMENT);
    for (needed = 19; needed <= 21; needed += 2)
        assert_status(move_to(VIRTUAL), ERR_ARGUMENT);
    needed = 20;
    memory[RELOC_RVA + 13] = before[RELOC_RVA + 13] = 0xf0; /* after two good entries */
    assert_status(move_to(VIRTUAL), ERR_RELOCATION_TYPE);
    assert_memory_equal(memory, before, IMAGE_SIZE);
}
