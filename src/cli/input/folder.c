#include "cli/input/folder.h"
#include "cli/system/system.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

const char *path_stack_push(path_stack *stack, const char *folder, const char *name)
{
    return push_path(stack, folder, name) == 0 ? stack->paths[stack->count - 1] : NULL;
}

static int compare_descending(const void *left, const void *right)
{
    return strcmp(*(char *const *)right, *(char *const *)left);
}

int folder_push_entries(path_stack *stack, const char *folder)
{
    const size_t first = stack->count;
    DIR *directory = opendir(folder);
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
            error = push_path(stack, folder, entry->d_name);
    }
    (void)closedir(directory);
    if (stack->count > first)
        qsort(&stack->paths[first], stack->count - first, sizeof(char *), compare_descending);
    return error;
}

void path_stack_free(path_stack *stack)
{
    while (stack->count > 0)
        free(stack->paths[--stack->count]);
    free(stack->paths);
    *stack = (path_stack){ NULL, 0, 0 };
}

const char *path_last_name(const char *path)
{
    size_t at = strlen(path);

    while (at > 0 && !system_is_separator(path[at - 1]))
        at--;
    return &path[at];
}
