/* Lists what a folder holds. */
#ifndef PEGATE_CLI_INPUT_FOLDER_H
#define PEGATE_CLI_INPUT_FOLDER_H

#include <stddef.h>

typedef struct {
    char **paths; /* each on the heap */
    size_t count;
    size_t capacity;
} path_stack;

/* Pushes the path of `name` in `folder`, and returns it. NULL if there is no memory. */
const char *path_stack_push(path_stack *stack, const char *folder, const char *name);

/* Pushes the path of each entry, so that they pop in sorted order. Returns 0 or an errno. */
int folder_push_entries(path_stack *stack, const char *folder);
void path_stack_free(path_stack *stack);

/* What follows the path's last separator. */
const char *path_last_name(const char *path);

#endif
