#include "cli/boot/chain.h"
#include "cli/input/file_kind.h"
#include "cli/input/kernel_file.h"
#include "cli/trust/policies.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

enum { LARGEST_BOOT_FILE = 1 << 30 };

static void release(boot_stage *stage)
{
    crypto_certificate_free(stage->entry.certificate);
    for (size_t i = 0; i < MOST_SIGNERS_SHOWN; i++)
        crypto_certificate_free(stage->signers[i]);
}

static boot_stage *add_stage(boot_chain *chain, const char *name, const char *file,
                             const char *judge)
{
    if (chain->count == MOST_STAGES) {
        if (chain_is_sound(chain))
            complain_that(chain->run, file, "the boot passes the limit of %d stages", MOST_STAGES);
        release(&chain->stages[--chain->count]);
    }
    boot_stage *stage = &chain->stages[chain->count++];

    *stage = (boot_stage){ .name = name, .file = file, .judge = judge };
    memcpy(stage->boot_entry, chain->boot_entry, sizeof stage->boot_entry);
    return stage;
}

void chain_refuse(boot_chain *chain, const char *name, const char *file, const char *judge,
                  reason_code code, const char *format, ...)
{
    boot_stage *stage = add_stage(chain, name, file, judge);
    va_list arguments;

    stage->code = code;
    stage->is_surely_refused = true;
    va_start(arguments, format);
    (void)vsnprintf(stage->reason, sizeof stage->reason, format, arguments);
    va_end(arguments);
}

void chain_spend(boot_chain *chain, boot_work kind, size_t amount)
{
    static const struct {
        size_t most;
        const char *unit;
    } limits[WORK_COUNT] = {
        [WORK_MEBIBYTES] = { 4096, "MiB of files" },
        [WORK_CERTIFICATES] = { 16384, "certificates and public-key operations" },
        [WORK_NAMES] = { 1000000, "names looked at in folders" },
    };

    chain->spent[kind] += amount;
    if (chain->spent[kind] > limits[kind].most && chain_is_sound(chain))
        complain_that(chain->run, chain->partition, "the boot passes the limit of %zu %s",
                      limits[kind].most, limits[kind].unit);
}

bool chain_read(boot_chain *chain, const char *path, boot_file *file)
{
    *file = (boot_file){ .path = path };
    if (!chain_is_sound(chain))
        return false;
    const int error = small_file_read(path, LARGEST_BOOT_FILE, &file->file);

    /* Rounded up, so that the count of files is limited too. */
    chain_spend(chain, WORK_MEBIBYTES, (file->file.size >> 20) + 1);
    if (error != 0)
        complain(chain->run, path,
                 error == EFBIG ? "it passes the limit of 1 GiB" : strerror(error));
    file->status = pegate_open_image(&file->image, file->file.data, file->file.size);
    return chain_is_sound(chain);
}

static void take_verdict(boot_stage *stage, const file_verdict *verdict)
{
    size_t signers = 0;

    stage->passes = !verdict->denied;
    stage->is_surely_refused = verdict->denied && firmware_surely_denies(verdict);
    stage->code = verdict->code;
    stage->source = verdict->source;
    memcpy(stage->reason, verdict->reason, sizeof stage->reason);
    if (verdict->entry != NULL) {
        stage->list = verdict->store->name;
        stage->entry = *verdict->entry;
        if (stage->entry.kind == KEY_CERTIFICATE)
            stage->entry.certificate = crypto_certificate_keep(stage->entry.certificate);
    }
    for (size_t i = 0; i < verdict->count && signers < MOST_SIGNERS_SHOWN; i++)
        if (verdict->signatures[i].claims.signer != NULL)
            stage->signers[signers++] =
                crypto_certificate_keep(verdict->signatures[i].claims.signer);
}

static bool is_for_machine(const boot_chain *chain, const char *name, uint16_t machine)
{
    return strcmp(name, "kernel") == 0 ? can_start_kernel(chain->machine, machine)
                                       : machine == chain->machine;
}

/* Whether the file is a program that this machine could start at all. Adds a stage if it is not. */
static bool is_startable(boot_chain *chain, const char *name, const boot_file *file,
                         const char *judge, image_role role)
{
    const pegate_image *image = &file->image;
    char room[PEGATE_TEXT_SIZE];

    if (file->status != PEGATE_OK)
        chain_refuse(chain, name, file->path, judge, REASON_NOT_A_PROGRAM, "refused: %s",
                     open_failure_text(view_of_owned(file->file), file->status, room));
    else if (role != ROLE_DATA_FILE && !is_for_machine(chain, name, image->machine))
        chain_refuse(chain, name, file->path, judge, REASON_WRONG_MACHINE,
                     "refused: it is for %s, and the machine is %s", uefi_name_of(image->machine),
                     uefi_name_of(chain->machine));
    else if (role == ROLE_FIRMWARE && image->subsystem != PEGATE_SUBSYSTEM_EFI_APPLICATION)
        chain_refuse(chain, name, file->path, judge, REASON_NOT_A_PROGRAM,
                     "refused: its subsystem is %u, and an EFI application has 10",
                     (unsigned)image->subsystem);
    else
        return true;
    return false;
}

static size_t work_on_certificates(const file_verdict *verdict)
{
    size_t work = verdict->count != 0 ? KEY_BUDGET - verdict->key_budget : 0;

    for (size_t i = 0; i < verdict->count; i++)
        if (verdict->signatures[i].message != NULL)
            work += crypto_message_certificate_count(verdict->signatures[i].message);
    return work;
}

/* Whether the verdict depends on the first entries of MokListRT having been enrolled. */
static bool rests_on_mok_mirror(const file_verdict *verdict)
{
    const key_ring *ring = verdict->ring;

    if (verdict->role == ROLE_FIRMWARE)
        return false;
    if (verdict->denied)
        return ring->doubts_mok_mirror && verdict->code == REASON_NOT_TRUSTED;
    return ring->mok_is_mirror && verdict->entry == ring->lists[LIST_MOK].entries &&
           verdict->entry != NULL;
}

const boot_stage *chain_judge(boot_chain *chain, const char *name, const boot_file *file,
                              image_role role)
{
    static file_verdict verdict;
    const char *judge = role == ROLE_FIRMWARE ? "firmware" : "shim";

    if (is_startable(chain, name, file, judge, role)) {
        judge_image(&verdict, &file->image, chain->ring, role);
        judge_inner_kernels(&verdict);
        take_verdict(add_stage(chain, name, file->path, judge), &verdict);
        chain->doubts[DOUBT_MOK_MIRROR] |= rests_on_mok_mirror(&verdict);
        chain_spend(chain, WORK_CERTIFICATES, work_on_certificates(&verdict));
        verdict_free(&verdict);
    }
    return &chain->stages[chain->count - 1];
}

bool chain_admits(boot_chain *chain, const char *name, const char *path, image_role role)
{
    boot_file file;
    const bool passes =
        chain_read(chain, path, &file) && chain_judge(chain, name, &file, role)->passes;

    free(file.file.data);
    return passes;
}

void chain_free(boot_chain *chain)
{
    while (chain->count > 0)
        release(&chain->stages[--chain->count]);
    path_stack_free(&chain->paths);
}
