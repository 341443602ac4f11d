/* An SBAT revocation list as people type it, copy it from efivarfs, or find it in a shim. */
#ifndef PEGATE_CLI_KEYS_REVOCATION_LIST_H
#define PEGATE_CLI_KEYS_REVOCATION_LIST_H

#include "cli/run/state.h"

/* Far above any UEFI variable. Each row of each image is compared with the whole list. */
enum { LARGEST_REVOCATION_LIST = 1 << 16 };

typedef struct {
    const char *source; /* for messages; NULL if there is no list */
    size_t size;
    uint8_t text[LARGEST_REVOCATION_LIST + 1];
} revocation_list;

static inline pegate_bytes revocation_text(const revocation_list *list)
{
    return (pegate_bytes){ list->text, list->size };
}

/* Both complain, with the line and the cause, of a list that is empty or does not parse. */
void revocation_list_take(cli_run *run, revocation_list *list, const char *source,
                          pegate_bytes text);
void revocation_list_read(cli_run *run, revocation_list *list, const char *path);

/* Warns about rows that look meant for `row`, and would revoke it, but that shim passes over. */
void revocation_list_warn_of_near_misses(cli_run *run, const revocation_list *list,
                                         const pegate_sbat_row *row);

/* Why an image has no SBAT rows. */
const char *why_no_sbat(const pegate_image *image);

#endif
