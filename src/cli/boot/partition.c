#include "cli/boot/partition.h"

#include <errno.h>
#include <strings.h>

static const char *keep(boot_chain *chain, const char *folder, const char *name)
{
    const char *path = path_stack_push(&chain->paths, folder, name);

    if (path == NULL)
        complain(chain->run, folder, strerror(ENOMEM));
    return path;
}

/* With a `name`, lists only the entries that have it. */
static folder_listing list_named(boot_chain *chain, const char *folder, const char *name,
                                 entry_kind kind)
{
    folder_listing listing = { chain->paths.count, 0 };
    path_stack entries = { NULL, 0, 0 };
    int error = chain_is_sound(chain) ? folder_push_entries(&entries, folder) : 0;

    chain_spend(chain, WORK_NAMES, entries.count);
    for (size_t left = entries.count; error == 0 && left > 0; left--) {
        const char *path = entries.paths[left - 1];
        entry_kind found = ENTRY_OTHER;

        if (name != NULL && strcasecmp(path_last_name(path), name) != 0)
            continue;
        error = system_entry_kind(path, &found);
        if (error == 0 && found == ENTRY_OTHER && name != NULL)
            complain(chain->run, path, "not a regular file or folder, as those on FAT are");
        if (found == kind && keep(chain, folder, path_last_name(path)) != NULL)
            listing.count++;
    }
    if (error != 0)
        complain(chain->run, folder, strerror(error));
    path_stack_free(&entries);
    return listing;
}

folder_listing partition_list(boot_chain *chain, const char *folder, entry_kind kind)
{
    return list_named(chain, folder, NULL, kind);
}

static const char *find_in(boot_chain *chain, const char *folder, const char *name, entry_kind kind)
{
    const folder_listing listing = list_named(chain, folder, name, kind);

    if (listing.count > 1)
        complain(chain->run, listed_path(chain, listing, 0),
                 "its folder has this name twice, in different letter case, which FAT cannot");
    return listing.count == 1 ? listed_path(chain, listing, 0) : NULL;
}

/* EDK2's FAT driver drops spaces before a name, and spaces and dots after it. */
static const char *trim_name(char *name)
{
    char *start = &name[strspn(name, " ")];

    for (size_t end = strlen(start); end > 0 && strchr(" .", start[end - 1]) != NULL; end--)
        start[end - 1] = '\0';
    return start;
}

/* A name is only ever compared with a folder's entries, so no path leads out of the partition. */
const char *partition_find(boot_chain *chain, const char *uefi_path, entry_kind kind)
{
    const char *reached[BOOT_TEXT_SIZE] = { chain->partition };
    size_t depth = 0;
    char name[BOOT_TEXT_SIZE];

    for (const char *rest = &uefi_path[strspn(uefi_path, "\\")];
         *rest != '\0' && reached[depth] != NULL; rest += strspn(rest, "\\")) {
        const size_t length = strcspn(rest, "\\");

        (void)snprintf(name, sizeof name, "%.*s", (int)length, rest);
        rest += length;
        if (depth + 1 == COUNT_OF(reached) || (depth == 0 && strcmp(name, "..") == 0))
            return NULL;
        if (strcmp(name, "..") == 0) {
            depth--;
        } else if (strcmp(name, ".") != 0) {
            reached[depth + 1] = find_in(chain, reached[depth], trim_name(name),
                                         *rest == '\0' ? kind : ENTRY_DIRECTORY);
            depth++;
        }
    }
    if (reached[depth] == NULL || system_is_directory(reached[depth]) != (kind == ENTRY_DIRECTORY))
        return NULL;
    return reached[depth];
}

const char *partition_show(boot_chain *chain, const char *uefi_path)
{
    char name[BOOT_TEXT_SIZE];

    (void)snprintf(name, sizeof name, "%s", &uefi_path[strspn(uefi_path, "\\")]);
    for (char *at = strchr(name, '\\'); at != NULL; at = strchr(at, '\\'))
        *at = '/';
    const char *path = keep(chain, chain->partition, name);

    return path != NULL ? path : chain->partition;
}
