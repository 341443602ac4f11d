#include "cli/boot/systemd_boot.h"
#include "cli/boot/partition.h"
#include "cli/input/kernel_file.h"
#include "cli/input/loader_entry.h"

#include <stdlib.h>
#include <strings.h>

typedef struct {
    boot_chain *chain;
    image_role role;
    size_t entries;
    bool all_pass;
    const char *left_out, *why; /* the last file that gets no entry */
} boot_menu;

/* systemd-boot passes over hidden files, and those that it would have named itself. */
static bool is_entry_name(const char *name, const char *suffix)
{
    const size_t length = strlen(name);

    return name[0] != '.' && strncasecmp(name, "auto-", 5) != 0 && length > strlen(suffix) &&
           strcasecmp(&name[length - strlen(suffix)], suffix) == 0;
}

static void read_folder(boot_menu *menu, const char *uefi_path, const char *suffix,
                        void (*take)(boot_menu *menu, const boot_file *file))
{
    boot_chain *chain = menu->chain;
    const char *folder = partition_find(chain, uefi_path, ENTRY_DIRECTORY);
    const folder_listing files =
        folder != NULL ? partition_list(chain, folder, ENTRY_FILE) : (folder_listing){ 0, 0 };

    for (size_t i = 0; i < files.count; i++) {
        const char *path = listed_path(chain, files, i);
        boot_file file = { .path = path };

        if (is_entry_name(path_last_name(path), suffix) && chain_read(chain, path, &file))
            take(menu, &file);
        free(file.file.data);
    }
}

static void leave_out(boot_menu *menu, const char *path, const char *why)
{
    warn_that(menu->chain->run, path, "systemd-boot leaves it out of its menu, as %s", why);
    menu->left_out = path;
    menu->why = why;
}

static void count_entry(boot_menu *menu, bool passes)
{
    menu->entries++;
    menu->all_pass = menu->all_pass && passes;
}

/* systemd-boot reads less of the headers than pegate, so it may list a file that does not open. */
static const char *why_no_kernel_image(const boot_chain *chain, const boot_file *file)
{
    pegate_section release;

    if (!bytes_start_with(view_of_owned(file->file), "MZ", 2))
        return "it is not a PE image";
    if (file->status != PEGATE_OK)
        return NULL;
    if (!can_start_kernel(chain->machine, file->image.machine))
        return "it is for another machine";
    if (pegate_section_find(&file->image, ".osrel", &release) != PEGATE_OK ||
        release.header.virtual_size == 0)
        return "it has no .osrel section";
    return NULL;
}

static void take_kernel_image(boot_menu *menu, const boot_file *file)
{
    const char *why = why_no_kernel_image(menu->chain, file);

    if (why != NULL)
        leave_out(menu, file->path, why);
    else
        count_entry(menu, chain_judge(menu->chain, "kernel", file, menu->role)->passes);
}

static bool is_for_this_machine(const boot_chain *chain, pegate_bytes entry)
{
    const pegate_bytes wanted = loader_entry_value(entry, "architecture");
    const char *own = uefi_name_of(chain->machine);

    return wanted.size == 0 || (wanted.size == strlen(own) &&
                                strncasecmp((const char *)wanted.data, own, wanted.size) == 0);
}

static const char *find_program(boot_chain *chain, pegate_bytes named)
{
    char path[BOOT_TEXT_SIZE];

    if (named.size >= sizeof path)
        return NULL;
    for (size_t i = 0; i < named.size; i++)
        path[i] = (char)(named.data[i] == '/' ? '\\' : named.data[i]);
    path[named.size] = '\0';
    return partition_find(chain, path, ENTRY_FILE);
}

static void take_entry(boot_menu *menu, const boot_file *file, const char *key)
{
    const pegate_bytes named = loader_entry_value(view_of_owned(file->file), key);

    if (named.size == 0)
        return;
    const char *program = find_program(menu->chain, named);

    if (!is_for_this_machine(menu->chain, view_of_owned(file->file)))
        leave_out(menu, file->path, "it is for another machine");
    else if (program == NULL)
        leave_out(menu, file->path, "the program that it names is not on this partition");
    else
        count_entry(menu, chain_admits(menu->chain, "kernel", program, menu->role));
}

static void take_kernel_entry(boot_menu *menu, const boot_file *file)
{
    take_entry(menu, file, "linux");
    take_entry(menu, file, "uki");
}

static void take_program_entry(boot_menu *menu, const boot_file *file)
{
    take_entry(menu, file, "efi");
}

bool systemd_boot_passes(boot_chain *chain, image_role role)
{
    boot_menu menu = { .chain = chain, .role = role, .all_pass = true };

    read_folder(&menu, "\\EFI\\Linux", ".efi", take_kernel_image);
    read_folder(&menu, "\\loader\\entries", ".conf", take_kernel_entry);
    /* Beside a kernel, such an entry is a tool like a memory test, and is rarely the default. */
    if (menu.entries == 0)
        read_folder(&menu, "\\loader\\entries", ".conf", take_program_entry);
    chain->doubts[DOUBT_LOADER_ENTRIES] |= menu.entries > 1;
    if (menu.entries != 0 || chain->run->options.kernels.count != 0)
        return menu.all_pass;
    if (menu.left_out != NULL)
        chain_refuse(chain, "kernel", menu.left_out, "systemd-boot", REASON_NO_KERNEL,
                     "left out of the menu, as %s, and there is no other entry", menu.why);
    else
        chain_refuse(chain, "kernel", partition_show(chain, "EFI\\Linux"), "systemd-boot",
                     REASON_NO_KERNEL,
                     "there is no kernel image here, and loader/entries names no program");
    return false;
}
