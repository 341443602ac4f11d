#include "cli/boot/shim.h"
#include "cli/boot/loaders.h"
#include "cli/boot/partition.h"
#include "cli/boot/shim_files.h"
#include "cli/input/program_kind.h"

#include <stdlib.h>
#include <strings.h>

enum { GUID_SIZE = 16, MOST_SHIMS_IN_A_ROW = 4 };

typedef struct {
    char text[2 * BOOT_TEXT_SIZE];
} shim_path;

/* A program, and what it is started with. */
typedef struct {
    boot_file file;
    shim_path path;
    pegate_bytes options;
} started_program;

static const char *last_name(const char *uefi_path)
{
    const char *separator = strrchr(uefi_path, '\\');

    return separator != NULL ? &separator[1] : uefi_path;
}

/* A name that starts with \EFI\ is a whole path. Of any other, shim uses only the last part. */
static shim_path beside(const char *own_path, const char *name)
{
    const bool is_whole = strncmp(name, "\\EFI\\", 5) == 0;
    shim_path path;

    (void)snprintf(path.text, sizeof path.text, "%.*s%s",
                   is_whole ? 0 : (int)(last_name(own_path) - own_path), own_path,
                   is_whole ? name : last_name(name));
    return path;
}

/* Such as grubx64.efi. */
static shim_path helper_path(const boot_chain *chain, const char *own_path, const char *stem)
{
    char name[32];

    (void)snprintf(name, sizeof name, "%s%s.efi", stem, uefi_name_of(chain->machine));
    return beside(own_path, name);
}

/* A word counts only if a space or a NUL ends it. */
static boot_word next_option(pegate_bytes *options)
{
    while (bytes_u16(*options, 0) == ' ')
        *options = bytes_after(*options, 2);
    const boot_word word = take_word(options, " ");

    return word.is_ended ? word : (boot_word){ .text = "" };
}

/* Some firmware passes the whole boot entry, and a shell passes shim's own path first. */
static pegate_bytes arguments_in(const char *own_path, pegate_bytes options)
{
    boot_entry entry;

    if (options.size > GUID_SIZE && bytes_start_with(bytes_after(options, options.size - GUID_SIZE),
                                                     MADE_BY_FIRMWARE, GUID_SIZE))
        options.size -= GUID_SIZE;
    if (options.size % 2 != 0 || bytes_u16(options, 0) == 0)
        return bytes_before(options, 0);
    if (boot_entry_read(options, &entry) == NULL)
        return entry.options;
    pegate_bytes after_first = options;
    const boot_word first = next_option(&after_first);

    return strncasecmp(own_path, beside(own_path, first.text).text, strlen(own_path)) == 0
               ? after_first
               : options;
}

/* Empty if the options name no file. They are left with what shim passes on. */
static boot_word named_by_options(const char *own_path, pegate_bytes *options)
{
    *options = arguments_in(own_path, *options);
    if (bytes_start_with(*options, "WINDOWS", 8))
        options->size = 0;
    return next_option(options);
}

static boot_word named_by_csv(boot_chain *chain, const char *own_path)
{
    const char *path = partition_find(chain, beside(own_path, "options.csv").text, ENTRY_FILE);
    boot_word word = { .text = "" };
    boot_file csv = { .path = NULL };

    if (path != NULL && chain_read(chain, path, &csv)) {
        pegate_bytes text = csv_text(view_of_owned(csv.file));

        word = take_word(&text, ",");
    }
    free(csv.file.data);
    return word;
}

static const char *find_or_refuse(boot_chain *chain, const char *name, const shim_path *path,
                                  const char *then)
{
    const char *found = partition_find(chain, path->text, ENTRY_FILE);

    if (found == NULL)
        chain_refuse(chain, name, partition_show(chain, path->text), "shim", REASON_FILE_MISSING,
                     "not found, so %s", then);
    return found;
}

/* shim turns these away at the first header, with no error screen, and returns to the firmware. */
static bool is_plainly_no_program(const boot_chain *chain, const boot_file *file)
{
    const pegate_bytes bytes = view_of_owned(file->file);

    if (file->status == PEGATE_OK)
        return file->image.machine != chain->machine;
    return !bytes_start_with(bytes, "MZ", 2) && !bytes_start_with(bytes, "PE", 2);
}

/* Puts the second stage in the place of shim. OUTCOME_BOOTS says only that shim starts it. */
static boot_outcome start_second_stage(boot_chain *chain, started_program *program)
{
    const shim_path own = program->path;
    boot_word name = named_by_options(own.text, &program->options);
    const char *path = NULL;

    if (name.text[0] == '\0')
        name = named_by_csv(chain, own.text);
    program->path = beside(own.text, name.text);
    if (name.text[0] != '\0')
        path = find_or_refuse(chain, "second-stage", &program->path,
                              "shim tries its usual second stage");
    if (path == NULL) {
        program->path = helper_path(chain, own.text, "grub");
        program->options.size = 0;
        path =
            find_or_refuse(chain, "second-stage", &program->path, "shim returns to the firmware");
    }
    if (path == NULL)
        return OUTCOME_MOVES_ON;
    free(program->file.file.data);
    if (!chain_read(chain, path, &program->file))
        return OUTCOME_STOPS;
    if (chain_judge(chain, "second-stage", &program->file, ROLE_SECOND_STAGE)->passes)
        return OUTCOME_BOOTS;
    return is_plainly_no_program(chain, &program->file) ? OUTCOME_MOVES_ON : OUTCOME_STOPS;
}

/* A pending request starts MokManager, which goes on by itself if nobody presses a key. */
static bool gets_past_requests(boot_chain *chain, const char *own_path)
{
    static const char *const requests[] = {
        "MokNew", "MokAuth", "MokDel",  "MokSB",    "MokPW",
        "MokDB",  "MokXNew", "MokXDel", "MokXAuth", "MokListTrustedNew"
    };
    const shim_path manager = helper_path(chain, own_path, "mm");
    bool is_pending = false;

    for (size_t i = 0; i < COUNT_OF(requests); i++)
        is_pending |=
            variable_exists(chain->run, &chain->ring->variables, requests[i], SHIM_VENDOR);
    if (!is_pending)
        return true;
    const char *path = find_or_refuse(chain, "mok-manager", &manager,
                                      "shim cannot serve a pending request, and powers off");

    chain->doubts[DOUBT_MOK_REQUEST] = true;
    return path != NULL && chain_admits(chain, "mok-manager", path, ROLE_SECOND_STAGE);
}

static bool is_removable_path(const char *path)
{
    static const char start[] = "\\EFI\\BOOT\\BOOT";
    const size_t length = strlen(path);

    return strncasecmp(path, start, strlen(start)) == 0 &&
           strcasecmp(&path[length - 4], ".EFI") == 0;
}

/* It stores its level, checks itself against that, and then reads the files beside it. */
static bool starts_up(boot_chain *chain, const boot_file *shim)
{
    key_ring *ring = chain->ring;

    if (ring->sbat_policy < SBAT_POLICY_LATEST || ring->sbat_policy > SBAT_POLICY_RESET) {
        chain_refuse(chain, "shim", shim->path, "shim", REASON_BAD_SBAT_POLICY,
                     "SbatPolicy is %u, so shim shows an error and waits for a key",
                     (unsigned)ring->sbat_policy);
        return false;
    }
    key_ring_take_shim(chain->run, ring, shim->path);
    if (!chain_is_sound(chain) || ring->secure_boot_is_off)
        return chain_is_sound(chain);
    return chain_judge(chain, "shim", shim, ROLE_SHIM_ITSELF)->passes &&
           shim_read_files(chain, shim->path);
}

static boot_outcome run_shim(boot_chain *chain, const boot_file *shim, started_program *program)
{
    if (!starts_up(chain, shim) || !gets_past_requests(chain, program->path.text))
        return OUTCOME_STOPS;
    chain->ring->sbat_policy = SBAT_POLICY_AUTOMATIC; /* shim has deleted the variable */
    const char *fallback =
        is_removable_path(program->path.text)
            ? partition_find(chain, helper_path(chain, "\\EFI\\BOOT\\", "fb").text, ENTRY_FILE)
            : NULL;

    if (fallback != NULL)
        return chain_admits(chain, "fallback", fallback, ROLE_SECOND_STAGE) ? OUTCOME_FALLBACK
                                                                            : OUTCOME_STOPS;
    return start_second_stage(chain, program);
}

/* The second stage may be a shim again. One that is named grubx64.efi starts itself without end. */
boot_outcome follow_shim(boot_chain *chain, const boot_file *shim, const char *uefi_path,
                         pegate_bytes options)
{
    started_program program = { .options = options };

    (void)snprintf(program.path.text, sizeof program.path.text, "%s", uefi_path);
    boot_outcome outcome = run_shim(chain, shim, &program);

    for (size_t shims = 1; outcome == OUTCOME_BOOTS && is_shim(&program.file.image); shims++) {
        if (shims == MOST_SHIMS_IN_A_ROW)
            chain_refuse(chain, "second-stage", program.file.path, "shim", REASON_SHIM_LOOP,
                         "it is shim again, and %d in a row have started no loader",
                         MOST_SHIMS_IN_A_ROW);
        outcome =
            shims < MOST_SHIMS_IN_A_ROW ? run_shim(chain, &program.file, &program) : OUTCOME_STOPS;
    }
    if (outcome == OUTCOME_BOOTS)
        outcome = follow_loader(chain, &program.file.image, true);
    free(program.file.file.data);
    return outcome;
}
