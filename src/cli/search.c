#include "cli/search.h"
#include "cli/system.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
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

static void visit(cli_job *job, path_stack *stack, const char *path)
{
    entry_kind kind = ENTRY_OTHER;
    int error = system_entry_kind(path, &kind);

    if (error == 0 && kind == ENTRY_DIRECTORY)
        error = push_entries(stack, path);
    if (error != 0)
        job_report_unreadable(job, path, error);
    else if (kind == ENTRY_FILE)
        job_run_found(job, path);
    else if (kind == ENTRY_OTHER)
        job->files_skipped++;
}

static void print_counts(cli_job *job, const char *before, const char *after)
{
    out_format(job->err, "%spegate: %" PRIu64 " file%s, %" PRIu64 " failed, %" PRIu64 " skipped%s",
               before, job->files_done, job->files_done == 1 ? "" : "s", job->files_failed,
               job->files_skipped, after);
    out_flush(job->err);
}

/* Redraws the count once a second, and whenever a result has taken its line. */
static void show_progress(cli_job *job, time_t *drawn)
{
    const time_t now = time(NULL);

    if (job->progress_shown && now == *drawn)
        return;
    print_counts(job, "\r", " ...");
    job->progress_shown = true;
    *drawn = now;
}

static bool wants_progress(const cli_job *job)
{
    /* A SARIF log is one line, which the count would write over. */
    return system_is_terminal(stderr) &&
           !(has_option(&job->options, OPTION_SARIF) && system_is_terminal(stdout));
}

void search_path(cli_job *job, const char *path)
{
    const bool progress = wants_progress(job);
    path_stack stack = { NULL, 0, 0 };
    time_t drawn = 0;

    if (strcmp(path, "-") == 0 || !system_is_directory(path)) {
        job_run_file(job, path);
        return;
    }
    const int error = push_entries(&stack, path);
    if (error != 0)
        job_report_unreadable(job, path, error);
    while (stack.count > 0) {
        char *next = stack.paths[--stack.count];
        if (progress)
            show_progress(job, &drawn);
        if (job->out->error == 0)
            visit(job, &stack, next);
        free(next);
    }
    free(stack.paths);
    job_erase_progress(job);
}

void search_print_total(cli_job *job)
{
    out_flush(job->out);
    /* A search that was cut short has no total. */
    if (job->out->error == 0)
        print_counts(job, "", "\n");
}
