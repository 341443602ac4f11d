/* pegate boot: whether a machine boots, stage by stage. */
#include "cli/boot/firmware.h"
#include "cli/commands/commands.h"
#include "cli/commands/trust_output.h"
#include "cli/commands/trust_syntax.h"
#include "cli/input/file_kind.h"
#include "cli/system/system.h"

#include <stdlib.h>

#if defined(__aarch64__)
#define OWN_MACHINE PEGATE_MACHINE_ARM64
#elif defined(__arm__)
#define OWN_MACHINE PEGATE_MACHINE_THUMB
#elif defined(__riscv)
#define OWN_MACHINE PEGATE_MACHINE_RISCV64
#elif defined(__loongarch64)
#define OWN_MACHINE PEGATE_MACHINE_LOONGARCH64
#else
#define OWN_MACHINE PEGATE_MACHINE_AMD64
#endif

static const struct {
    const char *id, *text;
} doubt_table[DOUBT_COUNT] = {
    [DOUBT_PARTITION] = { "partition", "whether the disk that a boot entry names is this one; it "
                                       "is taken to be" },
    [DOUBT_OTHER_DEVICE] = { "other-device",
                             "what an entry for another device would start; it is taken to fail" },
    [DOUBT_SHELL] = { "firmware-shell",
                      "whether the firmware's shell runs under Secure Boot; it is taken not to" },
    [DOUBT_ONCE] = { "boot-next", "how later boots go, as BootNext applies only once" },
    [DOUBT_LAST_BOOT] = { "last-boot", "what has changed since the last boot, of which "
                                       "mok-variables is a copy; give efivars too" },
    [DOUBT_MOK_MIRROR] = { "mok-mirror",
                           "whether the first entries of MokListRT were enrolled, or built into "
                           "the running shim; their owner's GUID is taken to tell" },
    [DOUBT_MOK_REQUEST] = { "mok-request", "how the pending request to MokManager ends; it is "
                                           "taken to change nothing" },
    [DOUBT_UNKNOWN_STAGE] = { "unknown-stage", "what the last program does, as it is not one that "
                                               "pegate recognises" },
    [DOUBT_GRUB_KERNEL] = { "grub-kernel", "which kernel GRUB loads; name it with --kernel" },
    [DOUBT_LOADER_ENTRIES] = { "loader-entries", "which entry systemd-boot picks; each kernel that "
                                                 "it finds on this partition is judged" },
};

static bool is_among(const path_list *list, const char *source)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->paths[i] == source)
            return true;
    return false;
}

static bool is_broken_by_update(const cli_run *run, const boot_stage *stage)
{
    return !stage->passes && (is_among(&run->options.dbx, stage->source) ||
                              is_among(&run->options.levels, stage->source));
}

static void emit_stage(cli_run *run, const boot_stage *stage)
{
    emitter *emit = &run->emit;

    emit_object(emit, NULL);
    emit_string(emit, "stage", stage->name);
    if (stage->boot_entry[0] != '\0')
        emit_string(emit, "boot_entry", stage->boot_entry);
    emit_string(emit, "file", stage->file);
    emit_string(emit, "judge", stage->judge);
    emit_bool(emit, "passes", stage->passes);
    emit_string(emit, "code", reason_table[stage->code].id);
    emit_string(emit, "reason", stage->reason);
    emit_string(emit, "remedy", reason_table[stage->code].remedy);
    emit_bool(emit, "broken_by_update", is_broken_by_update(run, stage));
    if (stage->list != NULL)
        emit_entry(emit, stage->passes ? "admitted_by" : "denied_by", stage->list, &stage->entry);
    emit_list(emit, "signers");
    for (size_t i = 0; i < MOST_SIGNERS_SHOWN && stage->signers[i] != NULL; i++) {
        emit_object(emit, NULL);
        emit_signer(emit, stage->signers[i]);
        emit_close(emit);
    }
    emit_close(emit);
    emit_close(emit);
}

static void emit_chain(cli_run *run, const boot_chain *chain, bool boots)
{
    emitter *emit = &run->emit;

    emit_object(emit, NULL);
    emit_string(emit, "partition", chain->partition);
    emit_string(emit, "machine", uefi_name_of(chain->machine));
    emit_bool(emit, "secure_boot", !chain->ring->secure_boot_is_off);
    emit_bool(emit, "boots", boots);
    emit_list(emit, "stages");
    for (size_t i = 0; i < chain->count; i++)
        emit_stage(run, &chain->stages[i]);
    emit_close(emit);
    emit_list(emit, "unknown");
    for (boot_doubt doubt = 0; doubt < DOUBT_COUNT; doubt++) {
        if (!chain->doubts[doubt])
            continue;
        emit_object(emit, NULL);
        emit_string(emit, "code", doubt_table[doubt].id);
        emit_string(emit, "message", doubt_table[doubt].text);
        emit_close(emit);
    }
    emit_close(emit);
    emit_close(emit);
}

static void print_stage(cli_run *run, const boot_stage *stage)
{
    output *out = run->out;
    const char *remedy = reason_table[stage->code].remedy;

    out_escaped(out, bytes_of(stage->file), FOR_TERMINAL);
    out_format(out, ": %s%s%s, judged by %s: ", stage->name,
               stage->boot_entry[0] != '\0' ? " of " : "", stage->boot_entry, stage->judge);
    out_escaped(out, bytes_of(stage->reason), FOR_TERMINAL);
    out_format(out, " [%s]\n", reason_table[stage->code].id);
    if (is_broken_by_update(run, stage))
        print_line(out, "  This stage would be broken by the update ", stage->source);
    if (remedy[0] != '\0')
        print_line(out, "  ", remedy);
}

static void print_chain(cli_run *run, const boot_chain *chain, bool boots)
{
    for (size_t i = 0; i < chain->count; i++)
        print_stage(run, &chain->stages[i]);
    for (boot_doubt doubt = 0; doubt < DOUBT_COUNT; doubt++)
        if (chain->doubts[doubt])
            print_line(run->out, "Not known: ", doubt_table[doubt].text);
    out_escaped(run->out, bytes_of(chain->partition), FOR_TERMINAL);
    out_text(run->out, ": ");
    out_styled(run->out, boots ? STYLE_GOOD : STYLE_ERROR, boots ? "boots" : "does not boot");
    out_format(run->out, " on %s, with Secure Boot %s\n", uefi_name_of(chain->machine),
               chain->ring->secure_boot_is_off ? "off" : "on");
}

/* Only a regular file is opened, since a FIFO would wait for a writer. */
static void complain_of_file(cli_run *run, const char *path)
{
    input_file input = { .file = NULL };
    entry_kind entry = ENTRY_OTHER;
    int error = system_entry_kind(path, &entry);
    char kind[PEGATE_TEXT_SIZE];

    if (error == 0 && entry == ENTRY_FILE)
        error = input_open(&input, path);
    if (error != 0)
        complain(run, path, strerror(error));
    else if (describe_foreign_file(input.bytes, kind))
        complain_that(run, path, "not a folder, but %s", kind);
    else
        complain(run, path, "not a folder; give the root of the EFI partition, such as /boot/efi");
    input_close(&input);
}

/* A wrong path is an error even if the boot never gets as far as its kernel. */
static void check_kernels(cli_run *run)
{
    for (size_t i = 0; i < run->options.kernels.count; i++) {
        const char *path = run->options.kernels.paths[i];
        entry_kind kind = ENTRY_OTHER;
        const int error = system_entry_kind(path, &kind);

        if (error != 0 || kind != ENTRY_FILE)
            complain(run, path,
                     error != 0 ? strerror(error) : "not a regular file, as a kernel is");
    }
}

static void start_boot(cli_run *run)
{
    static key_ring ring;
    static boot_chain chain;

    chain =
        (boot_chain){ .run = run,
                      .ring = &ring,
                      .partition = run->options.operands[0],
                      .machine = run->options.machine != 0 ? run->options.machine : OWN_MACHINE };
    key_ring_start(&ring);
    ring.is_for_whole_boot = true;
    crypto_start(run);
    check_kernels(run);
    if (!system_is_directory(chain.partition))
        complain_of_file(run, chain.partition);
    if (run->status == EXIT_FINE)
        key_ring_load(run, &ring);
    const bool boots = run->status == EXIT_FINE && follow_firmware(&chain);

    if (run->status == EXIT_FINE && run->emit.json)
        emit_chain(run, &chain, boots);
    else if (run->status == EXIT_FINE)
        print_chain(run, &chain, boots);
    run_worsen_status(run, boots ? EXIT_FINE : EXIT_REJECTED);
    chain_free(&chain);
    key_ring_free(&ring);
}

const cli_command boot_command = {
    .syntax = &boot_syntax,
    .start = start_boot,
};
