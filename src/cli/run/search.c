/* Walks a directory tree without recursion. */
#include "cli/run/search.h"
#include "cli/run/one_file.h"
#include "cli/run/progress.h"
#include "cli/system/paths.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <time.h>

/* The paths still to visit, the next one last. No directory stays open, however deep the tree. */
typedef struct {
    char **paths;
    size_t count;
    size_t capacity;
} path_stack;

static int push_path(path_stack *stack, const char *directory, const char *name)
{
    const size_t length = strlen(directory);
    const size_t size = length + strlen(name) + sizeof "/";

    if (stack->count == stack->capacity) {
        const size_t capacity = 2 * stack->capacity + 64;
        char **grown = realloc(stack->paths, capacity * sizeof *grown);
        if (grown == NULL)
            return ENOMEM;
        stack->paths = grown;
        stack->capacity = capacity;
    }
    char *path = malloc(size);
    if (path == NULL)
        return ENOMEM;
    (void)snprintf(path, size, "%s%s%s", directory,
                   system_is_separator(directory[length - 1]) ? "" : "/", name);
    stack->paths[stack->count++] = path;
    return 0;
}

static int compare_descending(const void *left, const void *right)
{
    return strcmp(*(char *const *)right, *(char *const *)left);
}

static int push_entries(path_stack *stack, const char *path)
{
    const size_t first = stack->count;
    DIR *directory = opendir(path);
    int error = 0;

    if (directory == NULL)
        return errno;
    while (error == 0) {
        errno = 0;
        const struct dirent *entry = readdir(directory);
        if (entry == NULL) {
            error = errno;
            break;
        }
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            error = push_path(stack, path, entry->d_name);
    }
    (void)closedir(directory);
    if (stack->count > first)
        qsort(&stack->paths[first], stack->count - first, sizeof(char *), compare_descending);
    return error;
}

static void visit(cli_run *run, path_stack *stack, const char *path)
{
    entry_kind kind = ENTRY_OTHER;
    int error = system_entry_kind(path, &kind);

    if (error == 0 && kind == ENTRY_DIRECTORY)
        error = push_entries(stack, path);
    if (error != 0)
        report_unreadable_file(run, path, error);
    else if (kind == ENTRY_FILE)
        run_found_file(run, path);
    else if (kind == ENTRY_OTHER)
        run->files_skipped++;
}

void search_path(cli_run *run, const char *path)
{
    const bool progress = progress_is_wanted(run);
    path_stack stack = { NULL, 0, 0 };
    time_t drawn = 0;

    if (strcmp(path, "-") == 0 || !system_is_directory(path)) {
        run_named_file(run, path);
        return;
    }
    const int error = push_entries(&stack, path);
    if (error != 0)
        report_unreadable_file(run, path, error);
    while (stack.count > 0) {
        char *next = stack.paths[--stack.count];
        if (progress)
            progress_show(run, &drawn);
        if (run->out->error == 0)
            visit(run, &stack, next);
        free(next);
    }
    free(stack.paths);
    progress_erase(run);
}
