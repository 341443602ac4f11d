/*
 * A variable store, a boot entry, or one of the files that steer a boot. The readers stay inside
 * the input, a store is read whole or refused, and no unsigned program boots under Secure Boot.
 */
#include "cli/boot/firmware.h"
#include "cli/input/loader_entry.h"
#include "cli/input/variable_store.h"
#include "trust/fixtures.h"

#include <sys/stat.h>
#include <unistd.h>

static void require_inside(pegate_bytes input, pegate_bytes part)
{
    REQUIRE(part.size == 0 || (part.data >= input.data && part.size <= input.size &&
                               (size_t)(part.data - input.data) <= input.size - part.size));
}

/* Returns how many variables it has, or -1 if it is refused. */
static long count_stored(pegate_bytes input)
{
    store_walk walk = store_begin(input);
    stored_variable each;
    long count = 0;

    for (; store_next(&walk, &each); count++) {
        require_inside(input, each.name);
        require_inside(input, each.value);
        REQUIRE(each.vendor.size == 16);
    }
    return walk.problem == NULL ? count : -1;
}

static void read_as_store(pegate_bytes input)
{
    const long count = count_stored(input);
    const long of_part = count_stored(bytes_before(input, fuzz_choose((uint32_t)input.size + 1)));

    see((uint64_t)count);
    REQUIRE(of_part == -1 || of_part == count);
}

static void read_as_entry_and_csv(pegate_bytes input)
{
    pegate_bytes rest = csv_text(input);
    fallback_row row;
    boot_entry entry;

    if (boot_entry_read(input, &entry) == NULL) {
        require_inside(input, entry.options);
        require_inside(input, entry.partition);
        REQUIRE(entry.target != TARGET_FILE || entry.path[0] == '\\');
        see_bytes(entry.path, strlen(entry.path));
    }
    for (size_t rows = 0; fallback_row_next(&rest, &row); rows++)
        REQUIRE(rows < input.size && row.options_size <= sizeof row.options);
    see(csv_other_encoding(input) != NULL);
    require_inside(input, loader_entry_value(input, "linux"));
}

typedef struct {
    const char *name;
    pegate_bytes contents;
} folder_file;

static const char *const folders[] = { "vars", "esp", "esp/EFI", "esp/EFI/BOOT", "esp/EFI/a" };

static void write_files(const folder_file *files, size_t count)
{
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        REQUIRE(mkdir(folders[i], 0700) == 0);
    for (size_t i = 0; i < count; i++) {
        /* ext4 writes a file to disk at once if it was truncated, so an earlier one goes first. */
        (void)unlink(files[i].name);
        FILE *file = fopen(files[i].name, "wb");

        REQUIRE(file != NULL &&
                fwrite(files[i].contents.data, 1, files[i].contents.size, file) ==
                    files[i].contents.size &&
                fclose(file) == 0);
    }
}

static void remove_files(const folder_file *files, size_t count)
{
    for (size_t i = 0; i < count; i++)
        (void)unlink(files[i].name);
    for (size_t left = COUNT_OF(folders); left > 0; left--)
        REQUIRE(rmdir(folders[left - 1]) == 0);
}

static void follow(const char *variables)
{
    static boot_chain chain;
    cli_run *run = silent_run();
    key_ring ring;

    run->options.given[OPTION_EFIVARS] = true;
    run->options.efivars = (path_list){ { variables }, 1 };
    key_ring_start(&ring);
    ring.is_for_whole_boot = true;
    key_ring_load(run, &ring);
    chain = (boot_chain){
        .run = run, .ring = &ring, .partition = "esp", .machine = PEGATE_MACHINE_AMD64
    };
    if (run->status == EXIT_FINE && follow_firmware(&chain)) {
        REQUIRE(run->status == EXIT_FINE && chain.stages[chain.count - 1].passes);
        REQUIRE(ring.secure_boot_is_off || ring.lists[LIST_DB].count != 0);
    }
    for (size_t i = 0; i < chain.count; i++)
        REQUIRE(!chain.stages[i].passes || (strncmp(chain.stages[i].file, "esp/", 4) == 0 &&
                                            strstr(chain.stages[i].file, "..") == NULL));
    see(chain.count);
    chain_free(&chain);
    key_ring_free(&ring);
}

/* The input takes the place of one file of a machine that boots through shim's fallback. */
static void boot_with(pegate_bytes input, pegate_bytes shim, pegate_bytes program)
{
    static const char *const places[] = { "store",
                                          "vars/Boot0001-" GLOBAL_VENDOR,
                                          "vars/BootOrder-" GLOBAL_VENDOR,
                                          "esp/EFI/a/BOOT.CSV",
                                          "esp/EFI/a/options.csv",
                                          "esp/EFI/a/grubx64.efi" };
    const char *place = places[is_firmware_volume(input) ? 0 : fuzz_choose(COUNT_OF(places))];
    const uint8_t secure_boot[] = { 6, 0, 0, 0, fuzz_choose(4) == 0 };
    const folder_file files[] = {
        { "vars/SecureBoot-" GLOBAL_VENDOR, { secure_boot, sizeof secure_boot } },
        { "vars/BootOrder-" GLOBAL_VENDOR, { (const uint8_t *)"\7\0\0\0\1", 6 } },
        { "esp/EFI/BOOT/BOOTX64.EFI", shim },
        { "esp/EFI/BOOT/fbx64.efi", program },
        { "esp/EFI/a/BOOT.CSV", { (const uint8_t *)"s\0,\0a", 6 } },
        { "esp/EFI/a/s", shim },
        { "esp/EFI/a/grubx64.efi", program },
        { place, input },
    };

    write_files(files, COUNT_OF(files));
    follow(place == places[0] ? place : "vars");
    remove_files(files, COUNT_OF(files));
}

static void fuzz_boot(const uint8_t *data, size_t size)
{
    static owned_bytes shim;
    static owned_bytes program;
    const pegate_bytes input = { size != 0 ? data : (const uint8_t *)"", size };
    char scratch[] = "/tmp/pegate-fuzz-XXXXXX";
    char before[4096];

    (void)silent_run();
    if (shim.data == NULL) {
        shim = read_fixture("shim");
        program = read_fixture("unsigned");
    }
    read_as_store(input);
    read_as_entry_and_csv(input);
    REQUIRE(getcwd(before, sizeof before) != NULL && mkdtemp(scratch) != NULL &&
            chdir(scratch) == 0);
    boot_with(input, view_of_owned(shim), view_of_owned(program));
    REQUIRE(chdir(before) == 0 && rmdir(scratch) == 0);
}

FUZZ_HARNESS(fuzz_boot)
